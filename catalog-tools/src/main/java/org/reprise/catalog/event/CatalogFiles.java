package org.reprise.catalog.event;

import org.reprise.catalog.input.InputFile;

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

  private static CatalogBuilder events(InputFile catalog) {
    CatalogBuilder builder = new CatalogBuilder();
    PlainCsv.readEvents(catalog, builder);
    return builder;
  }
}
