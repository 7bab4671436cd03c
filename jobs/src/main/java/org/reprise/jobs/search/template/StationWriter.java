package org.reprise.jobs.search.template;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.input.UserException;
import org.reprise.catalog.station.ChannelId;
import org.reprise.jobs.archive.index.FileProblem;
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
   * @param inputs a digest of everything that the templates were made from; empty to have them cut
   *     again
   */
  public record Receipt(
      String inputs,
      BankManifest.Part part,
      Map<String, Long> skipped,
      List<String> masterIds,
      List<Skip> examples,
      List<String> keptMasters,
      List<FileProblem> problems)
      implements Serializable {
    /** Format 1 lacks the last two. */
    public Receipt {
      keptMasters = Objects.requireNonNullElse(keptMasters, List.of());
      problems = Objects.requireNonNullElse(problems, List.of());
    }
  }

  private StationWriter() {}

  static Location receiptOf(Location bank, String station) {
    return bank.child(Bank.RECEIPTS).child(Digest.of(station) + ".json");
  }

  /** A station's code may hold anything, so files are named by a digest of it. */
  static String fileOf(String station) {
    return Table.partName(Digest.of(station));
  }

  /** A station's receipt, unless it or any file that it vouches for is missing or damaged. */
  static Optional<Receipt> stored(Storage storage, Location bank, String station) {
    try {
      return Optional.of(storage.readJson(receiptOf(bank, station), Receipt.class))
          .filter(
              receipt ->
                  Table.of(MasterDigest.class)
                          .isWhole(storage, bank.child(Bank.DIGESTS).child(fileOf(station)))
                      && Table.of(Skip.class)
                          .isWhole(storage, bank.child(Bank.SKIPPED).child(fileOf(station)))
                      && receipt.part().files().stream()
                          .allMatch(
                              file ->
                                  Table.of(WindowRow.class)
                                      .isWhole(storage, bank.child(Bank.WINDOWS).child(file))));
    } catch (UserException missingOrDamaged) {
      return Optional.empty();
    }
  }

  /** With no folder, it only counts. */
  static Receipt write(
      Storage storage,
      @Nullable Location bank,
      String station,
      String inputs,
      List<Master> masters,
      Map<String, Cut> cuts,
      Map<String, List<Template>> earlier) {
    List<String> kept = new ArrayList<>();
    List<Skip> skips = new ArrayList<>();
    List<MasterDigest> digests = new ArrayList<>();
    List<List<Template>> files = new ArrayList<>();
    long room = 0;
    for (Master master : masters.stream().sorted(Comparator.comparing(Master::masterId)).toList()) {
      Cut cut =
          cuts.getOrDefault(
              master.masterId(), Cut.withoutData(master.masterId(), station, List.of()));
      List<Template> before = earlier.getOrDefault(master.masterId(), List.of());
      boolean keep = before.stream().anyMatch(cut::lacksDataOf);
      if (keep) {
        kept.add(master.masterId());
      } else {
        skips.addAll(cut.skips());
      }
      List<Template> own =
          (keep ? before : cut.templates()).stream().sorted(Template.ORDER).toList();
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
    // Named by their content, so that the earlier bank stays whole until this one is.
    List<String> names =
        IntStream.range(0, files.size())
            .mapToObj(n -> Table.partName(Digest.of(station, n, digests)))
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
    List<FileProblem> problems =
        cuts.values().stream().flatMap(cut -> cut.problems().stream()).distinct().sorted().toList();
    Receipt receipt =
        new Receipt(
            problems.isEmpty() ? inputs : "",
            part,
            skips.stream()
                .filter(skip -> skip.channel() == null)
                .collect(Collectors.groupingBy(Skip::reason, Collectors.counting())),
            digests.stream().map(MasterDigest::masterId).toList(),
            Skip.oneOfEach(skips.stream()),
            kept,
            problems);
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
