package org.reprise.jobs.search.scan;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.reprise.jobs.cli.Cli;
import org.reprise.jobs.demo.synthetic.SyntheticArchive;
import org.reprise.jobs.fixtures.SmallNetwork;
import org.reprise.jobs.fixtures.Tables;

@Tag("slow")
class HdfsTest {
  @Test
  void aScanReadsFromAndWritesToHdfs(@TempDir Path folder) throws IOException {
    SyntheticArchive archive = SmallNetwork.scenario().write(folder.resolve("in"));
    Tables local = new Tables(folder.resolve("local"));
    Cli.ok("scan", Cli.inputs(archive), SmallNetwork.ONE_BAND, "--out", local.run());
    try (MiniDFSCluster cluster =
        new MiniDFSCluster.Builder(new Configuration(), folder.resolve("dfs").toFile()).build()) {
      FileSystem hdfs = cluster.getFileSystem();
      hdfs.copyFromLocalFile(path(folder.resolve("in").toString()), path("/in"));
      String root = hdfs.getUri().toString();
      List<Object> scan =
          List.of(
              "scan",
              "--archive",
              root + "/in/waveforms",
              "--stations",
              root + "/in/stations.xml",
              "--catalog",
              root + "/in/masters.csv",
              "--config",
              root + "/in/reprise.toml",
              "--set",
              SmallNetwork.ONE_BAND.get(1),
              "--out",
              root + "/run");
      Cli.ok(scan, "--end", "2021-01-01");
      assertThat(Cli.ok(scan).out()).contains("3 of them now");
      hdfs.copyToLocalFile(false, path("/run"), path(folder.resolve("fetched").toString()), true);
    }
    new Tables(folder.resolve("fetched")).assertSameAs(local);
    assertThat(folder.resolve("fetched/reprise.log")).isNotEmptyFile();
  }

  private static org.apache.hadoop.fs.Path path(String text) {
    return new org.apache.hadoop.fs.Path(text);
  }
}
