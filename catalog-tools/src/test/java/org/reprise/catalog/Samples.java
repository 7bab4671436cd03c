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
}
