package org.reprise.jobs.search.template;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.station.ChannelId;
import org.reprise.jobs.platform.storage.Digest;
import org.reprise.jobs.platform.storage.Location;
import org.reprise.jobs.platform.storage.Storage;
import org.reprise.jobs.platform.table.Table;

/** Stores one station's part of a bank. Its receipt goes last, and marks the station as done. */
public final class StationWriter {
  /** About 32 MB of samples. */
  private static final long SAMPLES_PER_FILE = 8_000_000;

  /**
   * What was cut at a station.
   *
   * @param inputs a digest of everything that the templates were made from
   */
  public record Receipt(
      String inputs,
      BankManifest.Part part,
      Map<String, Long> skipped,
      List<String> masterIds,
      List<Skip> examples)
      implements Serializable {}

  private StationWriter() {}

  static Location receiptOf(Location bank, String station) {
    return bank.child(Bank.RECEIPTS).child(Digest.of(station) + ".json");
  }

  /** A station's code may hold anything, so files are named by a digest of it. */
  static String fileOf(String station) {
    return Table.partName(Digest.of(station));
  }

  /** With no folder, it only counts. */
  static Receipt write(
      Storage storage,
      @Nullable Location bank,
      String station,
      String inputs,
      List<Master> masters,
      Map<String, Cut> cuts) {
    List<Skip> skips = new ArrayList<>();
    List<MasterDigest> digests = new ArrayList<>();
    List<List<Template>> files = new ArrayList<>();
    long room = 0;
    for (Master master : masters.stream().sorted(Comparator.comparing(Master::masterId)).toList()) {
      Cut cut =
          cuts.getOrDefault(
              master.masterId(),
              new Cut(
                  master.masterId(),
                  List.of(),
                  List.of(TemplateCutter.noData(master.masterId(), station))));
      skips.addAll(cut.skips());
      List<Template> own = cut.templates().stream().sorted(Template.ORDER).toList();
      if (!own.isEmpty()) {
        if (room <= 0) {
          files.add(new ArrayList<>());
          room = SAMPLES_PER_FILE;
        }
        files.get(files.size() - 1).addAll(own);
        room -= own.stream().mapToLong(t -> (long) t.length() * t.windows().size()).sum();
        digests.add(MasterDigest.of(master.masterId(), own));
      }
    }
    List<Template> templates = files.stream().flatMap(List::stream).toList();
    List<String> names =
        IntStream.range(0, files.size())
            .mapToObj(n -> Table.partName(Digest.of(station, n)))
            .toList();
    BankManifest.Part part =
        new BankManifest.Part(
            station,
            Digest.of(digests),
            names,
            templates.size(),
            templates.stream()
                .flatMap(t -> t.windows().stream())
                .map(Template.Window::channel)
                .distinct()
                .map(ChannelId::toString)
                .sorted()
                .toList(),
            templates.stream()
                .mapToDouble(t -> t.windows().size() * t.processing().grid().rateHz())
                .sum());
    Receipt receipt =
        new Receipt(
            inputs,
            part,
            skips.stream()
                .filter(skip -> skip.channel() == null)
                .collect(Collectors.groupingBy(Skip::reason, Collectors.counting())),
            digests.stream().map(MasterDigest::masterId).toList(),
            Skip.oneOfEach(skips.stream()));
    if (bank != null) {
      storage.delete(receiptOf(bank, station));
      for (int n = 0; n < files.size(); n++) {
        Table.of(WindowRow.class)
            .write(
                storage,
                bank.child(Bank.WINDOWS).child(names.get(n)),
                files.get(n).stream().flatMap(WindowRow::of).iterator());
      }
      Table.of(Skip.class)
          .write(storage, bank.child(Bank.SKIPPED).child(fileOf(station)), skips.iterator());
      Table.of(MasterDigest.class)
          .write(storage, bank.child(Bank.DIGESTS).child(fileOf(station)), digests.iterator());
      storage.writeJson(receiptOf(bank, station), receipt);
    }
    return receipt;
  }
}
