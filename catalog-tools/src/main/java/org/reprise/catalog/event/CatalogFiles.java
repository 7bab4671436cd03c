package org.reprise.catalog.event;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.input.DateOrder;
import org.reprise.catalog.input.InputFile;
import org.reprise.catalog.input.TextFiles;

/** Reads catalogues. The format is chosen here; each reader fills a {@link CatalogBuilder}. */
public final class CatalogFiles {
  private CatalogFiles() {}

  /** Reads CSV with the columns {@code id,time,latitude,longitude,depth,mag}, depth in km. */
  public static Catalog read(InputFile catalog) {
    return events(catalog).build();
  }

  /** Also reads picks, from CSV with the columns {@code event_id,station,phase,time}. */
  public static Catalog read(InputFile catalog, InputFile picks) {
    CatalogBuilder builder = events(catalog);
    PlainCsv.readPicks(picks, builder);
    return builder.build();
  }

  public static Catalog read(InputFile catalog, @Nullable InputFile picks, DateOrder order) {
    return picks == null ? read(catalog) : read(catalog, picks);
  }

  /** The catalogue's format, by its content; empty when the file is no catalogue. */
  public static Optional<String> formatName(InputFile file) {
    return Optional.of("CSV").filter(name -> TextFiles.head(file, 200).contains("latitude"));
  }

  /** The picks of a file that is a table of picks; empty for any other file. */
  public static Optional<List<Pick>> readPicksAlone(InputFile file, DateOrder order) {
    if (!TextFiles.head(file, 200).contains("phase")) {
      return Optional.empty();
    }
    CatalogBuilder builder = new CatalogBuilder();
    PlainCsv.readPicks(file, builder);
    return Optional.of(builder.picks());
  }

  private static CatalogBuilder events(InputFile catalog) {
    CatalogBuilder builder = new CatalogBuilder();
    PlainCsv.readEvents(catalog, builder);
    return builder;
  }
}
