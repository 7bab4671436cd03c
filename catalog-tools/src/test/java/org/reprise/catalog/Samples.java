package org.reprise.catalog;

/** A small file in each format. The catalogues all hold one event, just before midnight. */
public final class Samples {
  public static final String CSV =
      """
      id,time,latitude,longitude,depth,mag
      7,2005-06-24T23:59:41.5Z,67.125,-20.5,1.5,2.5
      """;
  public static final String PICKS =
      """
      event_id,station,phase,time
      7,ARCES,Pn,2005-06-25T00:00:21.75Z
      """;
  public static final String EVENT_TEXT =
      """
      #EventID | Time | Latitude | Longitude | Depth/km | Author | Catalog | Contributor | ContributorID | MagType | Magnitude | MagAuthor | EventLocationName
      7|2005-06-24T23:59:41.5|67.125|-20.5|1.5|A,B|C|D|99|ML|2.5|A|"OFF ICELAND
      """;
  public static final String HYPODD =
      """
      # 2005  6 24 23 59 41.50  67.1250  -20.5000  1.50 2.5 0.1 0.2 0.03  7
      ARCES   40.250  1.000  Pn
      """;
  public static final String ISF =
      """
      DATA_TYPE BULLETIN IMS1.0:short
      Event <a href="7">7</a> Iceland
         Date       Time        Err   RMS Latitude Longitude  Smaj  Smin  Az Depth   Err Ndef Nsta Gap  mdist  Mdist Qual   Author      OrigID
      2005/06/24 23:59:41.50               67.1250  -20.5000                   1.5f                                      uk AAA             11
       (#PRIME)
      2005/06/24 23:59:44.00               68.0000  -21.0000                  10.0f                                      uk BBB             12

      Year Volume Page1 Page2 Journal
      2006     12     1     9 Some journal

      Magnitude  Err Nsta Author      OrigID
      mb     3.1          BBB             12
      ML     2.5          AAA             11

      Sta     Dist  EvAz Phase        Time      TRes  Azim AzRes   Slow   SRes Def   SNR       Amp   Per Qual Magnitude    ArrID
      ARCES   2.50  62.8 Pn       00:00:21.75        182.1        13.50        T__                        __                   1
      ARCES   2.50  62.8 IAML     00:00:51.00                                  ___            20.4  0.33  __                   2

      STOP
      """;
  public static final String QUAKEML =
      """
      <q:quakeml xmlns:q="http://quakeml.org/xmlns/quakeml/1.2" xmlns="http://quakeml.org/xmlns/bed/1.2">
      <eventParameters publicID="smi:a/all"><event publicID="quakeml:a/query?eventid=7&amp;format=xml">
      <origin publicID="smi:a/o1"><time><value>2005-06-24T23:59:44</value></time>
      <latitude><value>68</value></latitude><longitude><value>-21</value></longitude></origin>
      <origin publicID="smi:a/o2"><time><value>2005-06-24T23:59:41.5Z</value></time>
      <latitude><value>67.125</value></latitude><longitude><value>-20.5</value></longitude>
      <depth><value>1500</value><uncertainty>9</uncertainty></depth>
      <arrival><pickID>smi:a/p1</pickID><phase>Pn</phase></arrival></origin>
      <magnitude publicID="smi:a/m1"><mag><value>3.1</value></mag></magnitude>
      <magnitude publicID="smi:a/m2"><mag><value>2.5</value></mag></magnitude>
      <pick publicID="smi:a/p1"><time><value>2005-06-25T00:00:21.75Z</value></time>
      <waveformID networkCode="NO" stationCode="ARCES"/><phaseHint>P</phaseHint></pick>
      <pick publicID="smi:a/p2"><time><value>2005-06-25T00:00:51Z</value></time>
      <waveformID networkCode="NO" stationCode="ARCES"/><phaseHint>S</phaseHint></pick>
      <amplitude><pickID>smi:a/p2</pickID></amplitude>
      <preferredOriginID>smi:a/o2</preferredOriginID><preferredMagnitudeID>smi:a/m2</preferredMagnitudeID>
      </event></eventParameters></q:quakeml>
      """;
  public static final String STATION_XML =
      """
      <?xml version="1.0"?><!DOCTYPE FDSNStationXML [<!ELEMENT a (b)>]>
      <FDSNStationXML><Network code="NO"><Station code="ARA0" startDate="2001-01-01T00:00:00">
      <Latitude>69.5</Latitude><Longitude>25.5</Longitude><Channel code="SHZ"><Response>
      <InstrumentSensitivity><Value>2.5</Value></InstrumentSensitivity></Response></Channel>
      </Station></Network></FDSNStationXML>
      """;
  public static final String STATION_TEXT =
      """
      #Network|Station|Location|Channel|Latitude|Longitude|Elevation|Depth|Azimuth|Dip|Instrument|Scale|ScaleFreq|ScaleUnits|SampleRate|StartTime|EndTime
      NO|ARA0|--|SHZ|69.5|25.5|403|0|0|-90|GS-13|2.5|1|NM/S|40|2001-01-01T00:00:00|
      """;
  public static final String STATION_DAT = "ARA0 69.5 25.5 403\nNO.KEV\t69.75\t27.0\n";
  public static final String SITE =
      """
      ARCES   1987273       -1   69.5000   25.5000    0.4030 An array, 3.0 km wide                              ar   ARA0      0.0000    0.0000 2014-03-03 11:07:06
      ARA0    1987273       -1   69.5000   25.5000    0.4030 Its centre                                         ss   ARA0      0.0000    0.0000  1393844826.00000
      ARA1    1987273  2005175   69.5013   25.5010    0.4110 -                                                  ss   ARA0      0.1500    0.0400 -
      ARA2    1987273  2286324   69.4990   25.5030 -999.0000 No offsets known                                   ss   ARA0      0.0000    0.0000 -
      KEV          -1       -1   69.7500   27.0000    0.0800 Kevo                                               ss   KEV       0.0000    0.0000 -
      """;
  public static final String AFFILIATION =
      """
      ARCES    ARA0   2014-03-03 11:07:06
      ARCES    ARA1    1393844826.00000
      """;

  private Samples() {}

  public static final String NORDIC =
"""
 2005  624 2359 41.5 L  67.125 -20.500  1.5  AAA  1 0.2 2.5LAAA                1
 ACTION:NEW 15- 8-11 13:39 OP:OPER STATUS:               ID:7                  I
 ARCESSZ IPn      24 0 21.75
 ARCESSZ  IAML    24 0 51.00         1.8 0.08
""";

  public static final String NORDIC2 =
"""
 2005  624 2359 41.5 L  67.125 -20.500  1.5  AAA  1 0.2 2.5LAAA                1
 ACTION:NEW 15- 8-11 13:39 OP:OPER STATUS:               ID:7                  I
 ARCESSHZ NO   IPn        0000 21.750
 ARCESSHZ NO    BAZ-P     0000 21.750  172.5   7.0
""";

  public static final String SEISCOMP =
"""
<seiscomp xmlns="http://geofon.gfz.de/ns/seiscomp-schema/0.14"><EventParameters>
<event publicID="7"><preferredOriginID>o2</preferredOriginID><preferredMagnitudeID>m2</preferredMagnitudeID><originReference>o1</originReference></event>
<pick publicID="p1"><time><value>2005-06-25T00:00:21.75Z</value></time><waveformID networkCode="NO" stationCode="ARCES"/></pick>
<origin publicID="o1"><time><value>2005-06-24T23:59:44Z</value></time><latitude><value>68</value></latitude><longitude><value>-21</value></longitude>
<magnitude publicID="m1"><magnitude><value>3.1</value></magnitude></magnitude>
<magnitude publicID="m2"><magnitude><value>2.5</value></magnitude></magnitude></origin>
<origin publicID="o2"><time><value>2005-06-24T23:59:41.5Z</value></time><latitude><value>67.125</value></latitude><longitude><value>-20.5</value></longitude>
<depth><value>1.5</value></depth><arrival><pickID>p1</pickID><phase>Pn</phase></arrival></origin>
</EventParameters></seiscomp>
""";

  public static final String NONLINLOC =
"""
NLLOC "./loc/a.grid0" "LOCATED" "Location completed."
PUBLIC_ID 7
GEOGRAPHIC  OT 2005 06 24  23 59 41.500000  Lat 67.125 Long -20.5 Depth 1.5
QUALITY  RMS 0.1 Nphs 1 Mamp -9.90 0 Mdur 2.50 1
PHASE ID Ins Cmp On Pha  FM Date     HrMn   Sec     Err  ErrMag
NO_ARCES ? Z i Pn ? 20050624 2359 81.75 GAU 0.1 -1 -1 -1 > 40.2 0.05 1.0
END_PHASE
END_NLLOC
""";

  public static final String ZMAP = "-20.5 67.125 2005.479451 6 24 2.5 1.5 23 59 41.5\n";

  public static final String CSS_ORIGIN =
"""
  67.1250  -20.5000    1.5000  1119657581.50000       11        7  2005175    1    1   -1       -1       -1 eq      -999.0000 f -999.00       -1 -999.00       -1    2.50        3 locsat          AAA                   -1 -
  68.0000  -21.0000   10.0000  1119657584.00000       12        7  2005175    1    1   -1       -1       -1 eq      -999.0000 f    3.10        4 -999.00       -1 -999.00       -1 locsat          BBB                   -1 -
""";

  public static final String CSS_ARRIVAL =
      "ARCES   1119657621.75000       31  2005176       -1       -1 SHZ      P        - -1.000\n";

  public static final String STATION0 =
      "RESET TEST(02)=9.0\n\n  ARA06930.00N 2530.00E 403\n- NZ0343  119S16559939W4225\n\n  5.500    0.0\n";

  public static final String SEISCOMP_INVENTORY =
"""
<seiscomp><Inventory><network code="NO"><station code="ARA0"><latitude>69.5</latitude><longitude>25.5</longitude>
<sensorLocation code=""><stream code="SHZ" sensor="s"><start>2001-01-01T00:00:00Z</start><gain>-2.5</gain><gainFrequency>2</gainFrequency></stream></sensorLocation></station></network>
<sensor publicID="s" response="r"><unit>M/S</unit></sensor>
<responsePAZ publicID="r"><type>B</type><zeros>(0,0) (0,0)</zeros><poles>(-0.5,0.5) (-0.5,-0.5)</poles></responsePAZ></Inventory></seiscomp>
""";

  public static final String DATALESS =
      String.format(
              "%-256s%-256s",
              "000001V " + blockette("010", "02.408"),
              "000002A " + blockette("034", "003M/S~Speed~"))
          + "000003S "
          + blockette(
              "050", "ARA0 +69.500000+025.500000+0403.00001000Centre~0013210102001,001~~NNO")
          + blockette(
              "052",
              "  SHZ0000001~003000+69.500000+025.500000+0403.0000.0000.0-90.00001124.0000E+010.0000E+000000CG~2001,001,12:30~~N")
          + blockette("058", "00-2.50000E+00+2.00000E+0000");

  private static String blockette(String type, String fields) {
    return type + String.format("%04d", 7 + fields.length()) + fields;
  }
}
