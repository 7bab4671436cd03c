package org.reprise.jobs.analysis.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.reprise.jobs.cli.Cli;
import org.reprise.jobs.demo.synthetic.SyntheticArchive;
import org.reprise.jobs.fixtures.SmallNetwork;
import org.reprise.jobs.fixtures.Tables;
import org.reprise.jobs.search.run.Arrival;
import org.reprise.jobs.search.run.Event;

/** What needs no browser. The pages are opened in one by .ci/test_report.py. */
class ReportTest {
  @TempDir static Path folder;
  private static SyntheticArchive archive;
  private static Tables run;

  @BeforeAll
  static void scan() throws IOException {
    archive = SmallNetwork.scenario().write(folder.resolve("in"));
    run = new Tables(folder.resolve("run"));
    Cli.ok(
        "scan",
        Cli.inputs(archive),
        SmallNetwork.ONE_BAND,
        "--set",
        "detect.min_snr=2.3",
        "--out",
        run.run());
  }

  private static void assertLinksLeadSomewhere(Path page) throws IOException {
    assertThat(
            Pattern.compile("(?:src|href)=\"(?!data:)([^\"#]+)")
                .matcher(Files.readString(page))
                .results()
                .map(link -> page.resolveSibling(link.group(1))))
        .isNotEmpty()
        .allMatch(Files::exists);
  }

  @Test
  void pagesAskedForStayAndOthersGo() throws IOException {
    Path out = folder.resolve("asked");
    Arrival rejected =
        run.arrivals().stream().filter(a -> a.rejectedBy() != null).findFirst().orElseThrow();
    String master = run.events().get(0).eventId();
    String best =
        run.events().stream()
            .filter(e -> !e.isMaster())
            .max(Comparator.comparingDouble(Event::ccSum))
            .orElseThrow()
            .eventId();
    Cli.ok(
        "report",
        run.run(),
        "--best",
        1,
        "--event",
        master,
        "--arrival",
        rejected.arrivalId(),
        "--out",
        out);
    assertThat(out.resolve("event-" + best + ".html"))
        .content()
        .contains(
            "NOR P",
            "EAS P",
            "WES P",
            "-section.png",
            "family-",
            "-data.png",
            "-cc.png",
            "-fk.png");
    Files.writeString(out.resolve("notes.html"), "mine");

    Cli.ok("report", run.run(), "--best", 0, "--out", out);
    assertThat(out.resolve("event-" + best + ".html")).doesNotExist();
    assertThat(out.resolve("notes.html")).hasContent("mine");
    assertThat(out.resolve("arrival-" + rejected.arrivalId() + ".html"))
        .content()
        .contains("rejected by " + rejected.rejectedBy());
    for (String page : List.of("index", "event-" + master, "arrival-" + rejected.arrivalId())) {
      assertLinksLeadSomewhere(out.resolve(page + ".html"));
    }
    assertThat(Cli.refused("report", run.run(), "--event", "nonesuch", "--out", out))
        .contains("nonesuch");
  }

  @Test
  void showsAnAnalysisAndOutlivesItsArchive() throws IOException {
    Cli.ok(
        "coverage",
        "--catalog",
        archive.planted(),
        "--run",
        run.run(),
        "--out",
        folder.resolve("coverage"));
    Cli.ok("relocate", run.run(), "--out", folder.resolve("relocation"));
    Path away = Files.move(archive.waveforms(), folder.resolve("away"));
    try {
      assertThat(Cli.ok("report", run.run(), "--reference", archive.planted()).err())
          .contains("no waveforms");
    } finally {
      Files.move(away, archive.waveforms());
    }
    Path index = run.run().resolve("report/index.html");
    assertThat(index)
        .content()
        .contains(
            "3 in the reference catalogue",
            "analysis-coverage-matrix.png",
            "overview-relocated.png",
            "overview-depth-east.png")
        .doesNotContain("Tuning");
    assertLinksLeadSomewhere(index);
  }
}
