package org.reprise.jobs.platform.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import org.apache.commons.lang3.SerializationUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.reprise.jobs.fixtures.FaultyFileSystem;

class LeaseTest {
  @TempDir Path temporary;

  @Test
  void aWriterThatWakesAfterItsLeaseHasPassedOnChangesNothing() {
    FaultyFileSystem.install("");
    Location folder = Location.of(FaultyFileSystem.uri(temporary));
    Location file = folder.child("table");
    Storage driver = Storage.create();
    Lease stalled = Lease.take(driver, folder);
    Storage task = SerializationUtils.clone(driver);

    // As if the holder had been silent for three minutes.
    Storage rival = Storage.create();
    Lease.Holder holder = Lease.holder(rival, folder).orElseThrow();
    rival.writeJson(
        folder.child(".lease"),
        new Lease.Holder(
            holder.token(), holder.host(), holder.pid(), holder.renewed().minusSeconds(180)));
    Location staged = folder.child("staged");
    task.writeJson(staged, "late, but nobody else has come");
    Lease taken = Lease.take(rival, folder);
    rival.writeJson(file, "the rival's");
    String token = Lease.holder(rival, folder).orElseThrow().token();

    stalled.renew();
    for (Storage late : List.of(driver, task)) {
      assertThatThrownBy(() -> late.writeJson(file, "late"))
          .hasMessageContaining("another has taken it");
      assertThatThrownBy(() -> late.replace(staged, file))
          .hasMessageContaining("another has taken it");
      assertThatThrownBy(() -> late.delete(file)).hasMessageContaining("another has taken it");
    }
    stalled.close();
    assertThat(rival.readJson(file, String.class)).isEqualTo("the rival's");
    assertThat(Lease.holder(rival, folder).orElseThrow().token()).isEqualTo(token);
    taken.close();
    assertThat(Lease.holder(rival, folder)).isEmpty();
  }
}
