package org.reprise.jobs.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.reprise.jobs.demo.bench.BenchArchive;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** For the scripts in benchmarks/. It is hidden, and no part of the stable interface. */
@Command(
    name = "bench-data",
    hidden = true,
    description = "Write a synthetic archive for the benchmarks.")
final class BenchDataCommand implements Callable<Integer> {
  @Option(names = "--out", required = true)
  Path out;

  @Option(names = "--masters")
  int masters = 2000;

  @Option(names = "--days")
  int days = 1;

  @Option(names = "--repeats")
  int repeatsPerDay = 300;

  @Option(names = "--elements")
  int elements = 9;

  @Option(names = "--arrays")
  int arrays = 1;

  @Option(names = "--weakest-snr")
  double weakestSnr = 2;

  @Override
  public Integer call() throws IOException {
    Checks.that(!Files.exists(out), "%s exists. Remove it, or give --out another folder.", out);
    Checks.between("--masters", masters, 1, BenchArchive.MOST_MASTERS);
    Checks.between("--days", days, 1, 10_000);
    Checks.between("--repeats", repeatsPerDay, 0, 10_000);
    Checks.between("--elements", elements, 2, 99);
    Checks.between("--arrays", arrays, 1, 26);
    new BenchArchive(masters, days, repeatsPerDay, elements, arrays, weakestSnr).write(out);
    return 0;
  }
}
