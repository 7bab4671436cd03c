package org.reprise.jobs.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.reprise.catalog.SharedData;

/** An hour at the Yellowknife array, with the deep Okhotsk earthquake of 2012. */
final class Yka {
  private Yka() {}

  static List<Object> archive() {
    return List.of(
        "--archive",
        SharedData.path("yka/yka.mseed"),
        "--stations",
        SharedData.path("yka/stations.xml"));
  }

  /** The archive, the earthquake as master, and one band on the array. */
  static List<Object> withMaster(Path folder, String band) throws IOException {
    Path catalog =
        Files.writeString(
            folder.resolve("okhotsk.csv"),
            "id,time,latitude,longitude,depth,mag\nOK,2012-08-14T02:59:38.46,49.8,145.064,583.2,7.7\n");
    String members =
        Stream.of("R1 R2 R3 R4 R5 R6 R7 R8 R9 B0 B1 B2 B3 B4 B6 B7 B8 B9".split(" ", -1))
            .map(code -> "YK" + code)
            .collect(Collectors.joining(","));
    return Stream.concat(
            archive().stream(),
            Stream.of(
                "--catalog",
                catalog,
                "--set",
                "arrays.YKA=" + members,
                "--set",
                "band=[{" + band + "}]"))
        .toList();
  }
}
