package org.reprise.jobs.platform.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the real script in a checkout of its own, where java and mvn are small scripts. */
class LauncherTest {
  @TempDir Path folder;
  private Path root;
  private Path source;

  private record Result(int status, String output) {}

  @BeforeEach
  void layOut() throws IOException {
    root = folder.resolve("a checkout");
    source = Files.createDirectories(root.resolve("jobs/src/main")).resolve("A.java");
    for (Path file : List.of(source, root.resolve("pom.xml"), root.resolve("jobs/pom.xml"))) {
      Files.writeString(file, "");
    }
    Files.copy(
        Path.of(System.getProperty("reprise.root"), "reprise"),
        root.resolve("reprise"),
        StandardCopyOption.COPY_ATTRIBUTES);
    Files.createSymbolicLink(folder.resolve("link"), Path.of("a checkout/reprise"));
    tool(
        "java",
        """
        [ "$1" = -version ] && echo 'openjdk version "17.0.1"' >&2 && exit
        echo 'WARNING: Using incubator modules: jdk.incubator.vector' >&2
        printf '<%s>' "$@"; exit 2
        """);
    tool(
        "mvn",
        """
        echo chatter; echo build >> builds; cd jobs/target; touch reprise.jar
        echo "$PWD/reprise.jar" | tee spark.classpath > reprise.classpath
        """);
  }

  private void tool(String name, String script) throws IOException {
    Path path = Files.createDirectories(folder.resolve("bin")).resolve(name);
    assertThat(Files.writeString(path, "#!/bin/sh\n" + script).toFile().setExecutable(true))
        .isTrue();
  }

  private Process start() throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(folder + "/link", "scan", "a b").redirectErrorStream(true);
    builder.environment().remove("JAVA_HOME");
    builder.environment().put("REPRISE_JAVA_OPTS", "-Xmx1g -Da=*");
    builder.environment().put("PATH", folder + "/bin:" + System.getenv("PATH"));
    return builder.start();
  }

  private static Result finish(Process process) throws Exception {
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    return new Result(process.waitFor(), output);
  }

  @Test
  void buildsOnceAndPassesArgumentsAndStatus() throws Exception {
    for (Process process : List.of(start(), start())) {
      Result result = finish(process);
      assertThat(result.status()).isEqualTo(2);
      assertThat(result.output())
          .endsWith("<-Xmx1g><-Da=*><org.reprise.jobs.cli.Main><scan><a b>")
          .doesNotContain("chatter", "WARNING");
    }
    assertThat(root.resolve("builds")).hasContent("build");
  }

  @Test
  void buildsAgainWhenASourceChangesOrGoes() throws Exception {
    assertThat(finish(start()).output()).contains("building");
    assertThat(finish(start()).output()).doesNotContain("building");
    Files.delete(source);
    assertThat(finish(start()).output()).contains("building");
    Files.setLastModifiedTime(root.resolve("pom.xml"), FileTime.from(Instant.now().plusSeconds(5)));
    assertThat(finish(start()).output()).contains("building");
  }

  @Test
  void explainsAFailedBuildAndAnOldJava() throws Exception {
    tool("mvn", "echo no such symbol; exit 1");
    Result failed = finish(start());
    assertThat(failed.status()).isEqualTo(1);
    assertThat(failed.output()).contains("no such symbol", "the build failed");
    tool("java", "echo 'java version \"1.8.0_292\"' >&2");
    assertThat(finish(start()).output()).contains("is Java 1.8.0_292. Install a JDK, 17 or later");
  }
}
