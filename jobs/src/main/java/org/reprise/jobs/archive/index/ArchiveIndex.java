package org.reprise.jobs.archive.index;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.input.UserException;
import org.reprise.catalog.station.ChannelEpoch;
import org.reprise.catalog.station.ChannelId;
import org.reprise.catalog.station.Instrument;
import org.reprise.catalog.station.Inventory;
import org.reprise.jobs.platform.spark.Cluster;
import org.reprise.jobs.platform.spark.Iterators;
import org.reprise.jobs.platform.spark.Listing;
import org.reprise.jobs.platform.storage.Digest;
import org.reprise.jobs.platform.storage.Json;
import org.reprise.jobs.platform.storage.Location;
import org.reprise.jobs.platform.storage.Product;
import org.reprise.jobs.platform.storage.Storage;
import org.reprise.jobs.platform.storage.StoredFile;
import org.reprise.jobs.platform.table.Table;
import scala.Tuple2;

/**
 * Where every channel's records lie, from the record headers. File names mean nothing.
 *
 * <p>Files are dealt to shards by name. Each shard is one task and one stored part, so a refresh
 * surveys only the files that changed, and an interrupted one keeps the shards that it finished.
 *
 * @param indexed stays on the executors
 * @param firstProblems a few, by file
 */
public record ArchiveIndex(
    JavaRDD<IndexedFile> indexed,
    long files,
    List<ArchiveChannel> channels,
    long problemFiles,
    List<FileProblem> firstProblems,
    Set<String> sampleFiles) {
  private static final int FORMAT_VERSION = 1;
  private static final int FILES_PER_SHARD = 2000;
  private static final int FILES_PER_REDUCER = 20_000;

  /** An archive that has grown so many times over is dealt out anew. */
  private static final int OUTGROWN = 8;

  private static final int PROBLEMS_KEPT = 20;

  private record Manifest(int formatVersion, String productVersion, int shards) {}

  /** What the driver learns of a shard. */
  public record Summary(
      List<ArchiveChannel> channels, boolean hasProblems, List<String> sampleFiles)
      implements Serializable {}

  /** Indexes an archive, leaving out {@code output}. With a store, it refreshes the index there. */
  public static ArchiveIndex build(
      Cluster cluster, Location archive, @Nullable Location output, @Nullable Location store) {
    String own =
        output == null || archive.uri().startsWith(output.uri() + "/") ? "\0" : output.uri() + "/";
    try (Listing listing = new Listing(cluster, archive)) {
      return build(
          cluster,
          archive,
          listing.files().filter(file -> !file.location().uri().startsWith(own)),
          store);
    }
  }

  private static ArchiveIndex build(
      Cluster cluster, Location archive, JavaRDD<StoredFile> listed, @Nullable Location store) {
    Storage storage = cluster.storage();
    long files = listed.count();
    int shards = shards(storage, store, files, cluster.cores());
    return cluster.withProgress(
        "Indexing",
        files,
        done -> {
          JavaRDD<IndexedFile> indexed =
              listed
                  .keyBy(file -> file.location().uri())
                  .partitionBy(new HashPartitioner(shards))
                  .values()
                  .mapPartitionsWithIndex(
                      (shard, own) ->
                          IndexedFile.refresh(
                                  storage,
                                  archive,
                                  Iterators.toList(() -> own),
                                  store == null ? null : store.child(Table.partName(shard)),
                                  () -> done.add(1))
                              .iterator(),
                      false)
                  .persist(StorageLevel.MEMORY_AND_DISK_SER());
          Summary all =
              indexed
                  .map(ArchiveIndex::summary)
                  .mapPartitions(own -> List.of(merge(Iterators.toList(() -> own))).iterator())
                  .treeReduce((a, b) -> merge(List.of(a, b)), shards > 100 ? 2 : 1);
          ArchiveIndex index =
              new ArchiveIndex(
                  indexed, files, all.channels(), 0, List.of(), Set.copyOf(all.sampleFiles()));
          return (all.hasProblems() ? index.withProblems() : index).requireWaveforms(archive);
        });
  }

  private static int shards(Storage storage, @Nullable Location store, long files, int cores) {
    long forCores = Math.max(Math.min(files, cores), Math.min(files / 100, 8L * cores));
    int wanted = (int) Math.max(1 + files / FILES_PER_SHARD, Math.min(forCores, 1000));
    if (store == null) {
      return wanted;
    }
    // Table readers pass over names that begin with an underscore.
    Location file = store.child("_index.json");
    int stored =
        storage.holdsJson(file)
            ? Product.readStamped(storage, file, FORMAT_VERSION, Manifest.class).shards()
            : 0;
    if (files / FILES_PER_SHARD < (long) OUTGROWN * stored) {
      return stored;
    }
    Table.keepOnly(storage, store, Set.of());
    storage.writeJson(file, new Manifest(FORMAT_VERSION, Product.version(), wanted));
    return wanted;
  }

  /** How many tasks suit a shuffle of a few records per file. */
  public int reducers() {
    return (int) (1 + files / FILES_PER_REDUCER);
  }

  private static Summary summary(IndexedFile file) {
    FileSurvey survey = file.survey();
    return merge(
        List.of(
            new Summary(
                survey.extents().stream().map(ArchiveChannel::of).toList(),
                FileProblem.of(survey).isPresent(),
                survey.sampleFiles())));
  }

  private static Summary merge(List<Summary> summaries) {
    Map<String, ArchiveChannel> channels = new TreeMap<>();
    summaries.forEach(
        summary ->
            summary
                .channels()
                .forEach(
                    channel -> channels.merge(channel.channel(), channel, ArchiveChannel::merge)));
    return new Summary(
        List.copyOf(channels.values()),
        summaries.stream().anyMatch(Summary::hasProblems),
        summaries.stream().flatMap(s -> s.sampleFiles().stream()).distinct().toList());
  }

  private ArchiveIndex withProblems() {
    return new ArchiveIndex(
        indexed,
        files,
        channels,
        problems().count(),
        List.copyOf(problems().takeOrdered(PROBLEMS_KEPT)),
        sampleFiles);
  }

  private ArchiveIndex requireWaveforms(Location archive) {
    if (channels.isEmpty()) {
      throw new UserException(
          archive
              + " holds no waveforms: "
              + firstProblems.stream()
                  .map(p -> p.file() + ": " + p.problem())
                  .findFirst()
                  .orElse("it is empty")
              + ". Give --archive a folder of waveform files.");
    }
    return this;
  }

  /** The extents of a stored index, as they were when it was last refreshed. */
  public static JavaRDD<Extent> stored(Cluster cluster, Location store) {
    return cluster
        .read(store, IndexedFile.Row.class)
        .flatMap(row -> Json.parse(row.survey(), FileSurvey.class).extents().iterator());
  }

  public JavaRDD<Extent> extents() {
    return indexed.flatMap(file -> file.survey().extents().iterator());
  }

  /** A file of bare samples is no problem when a wfdisc describes it. */
  public JavaRDD<FileProblem> problems() {
    Set<String> described = sampleFiles;
    return indexed
        .map(IndexedFile::survey)
        .filter(survey -> !described.contains(survey.file()))
        .flatMap(survey -> FileProblem.of(survey).stream().iterator());
  }

  /**
   * For each key, a number that changes whenever any data under it, or that data's gain or
   * instrument, does.
   *
   * @param keysOf the keys that need an extent
   */
  public <K> JavaPairRDD<K, Long> fingerprints(
      Broadcast<Inventory.Epochs> epochs,
      org.apache.spark.api.java.function.Function<Extent, List<K>> keysOf) {
    return indexed
        .mapPartitionsToPair(
            files -> {
              Inventory inventory = Inventory.of(epochs.value().epochs());
              Map<K, Long> sums = new HashMap<>();
              while (files.hasNext()) {
                IndexedFile file = files.next();
                for (Extent extent : file.survey().extents()) {
                  List<K> keys = keysOf.call(extent);
                  long digest = keys.isEmpty() ? 0 : digest(file, extent, inventory);
                  keys.forEach(key -> sums.merge(key, digest, Long::sum));
                }
              }
              return sums.entrySet().stream()
                  .map(entry -> new Tuple2<>(entry.getKey(), entry.getValue()))
                  .iterator();
            })
        .reduceByKey(Long::sum, reducers());
  }

  private static long digest(IndexedFile file, Extent extent, Inventory inventory) {
    ChannelId id = ChannelId.parse(extent.channel());
    long digest =
        Digest.summable(
            file.version(),
            id,
            extent.offset(),
            inventory.hasGains(id),
            inventory.gain(id, extent.start()),
            inventory.gain(id, extent.end()));
    // Templates are adapted only where an instrument has changed.
    boolean changes =
        inventory.epochsOf(id).stream()
                .map(ChannelEpoch::instrument)
                .filter(own -> !own.equals(Instrument.UNKNOWN))
                .distinct()
                .limit(2)
                .count()
            > 1;
    return changes
        ? digest
            + Digest.summable(
                inventory.instrument(id, extent.start()), inventory.instrument(id, extent.end()))
        : digest;
  }
}
