package org.reprise.catalog.event;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.reprise.catalog.input.DateOrder;
import org.reprise.catalog.input.InputFile;
import org.reprise.catalog.input.TextFiles;

/** Reads catalogues and picks. The content tells the format, whatever the file is called. */
public final class CatalogFiles {
  private static final String BULLETINS = "QuakeML, an IMS1.0 or ISF bulletin, hypoDD phases, ";

  private CatalogFiles() {}

  /** The events, with the picks that the file holds. */
  public static Catalog read(InputFile catalog) {
    return read(catalog, null, DateOrder.UNKNOWN);
  }

  public static Catalog read(InputFile catalog, InputFile picks) {
    return read(catalog, picks, DateOrder.UNKNOWN);
  }

  /**
   * The events, with their own picks and those of a second file.
   *
   * @param picks a table of picks, or a bulletin with the same event ids. Its picks replace the
   *     catalogue's for the same event, station and phase.
   * @param order for dates that end in the year, in either file
   */
  public static Catalog read(InputFile catalog, @Nullable InputFile picks, DateOrder order) {
    CatalogBuilder builder = new CatalogBuilder();
    String head = TextFiles.head(catalog);
    Optional<CatalogFormat> format = formatOf(catalog, head, order);
    if (format.isEmpty()) {
      EventTable.explain(catalog, head);
      throw TextFiles.unknownFormat(
          catalog,
          head,
          "a catalogue",
          BULLETINS
              + "FDSN event text, or CSV with the columns id,time,latitude,longitude,depth,mag");
    }
    format.get().reader().accept(builder);
    if (picks != null) {
      builder.overridePicks(picksIn(picks, order));
    }
    return builder.build();
  }

  /** The catalogue's format, by its content; empty when the file is no catalogue. */
  public static Optional<String> formatName(InputFile file) {
    return formatOf(file, TextFiles.headIfText(file), DateOrder.UNKNOWN).map(CatalogFormat::name);
  }

  /** The picks of a file that is a table of picks; empty for any other file. */
  public static Optional<Catalog> readPicksAlone(InputFile file, DateOrder order) {
    return PickTable.recognise(file, TextFiles.headIfText(file), order)
        .map(format -> filled(format).picksAlone());
  }

  /** Throws if the file is a table of events or of picks but for a column, and names that. */
  public static void explainMissingColumns(InputFile file) {
    String head = TextFiles.headIfText(file);
    if (PickTable.seemsMeant(file, head)) {
      PickTable.explain(file, head);
    }
    EventTable.explain(file, head);
  }

  private static CatalogBuilder picksIn(InputFile file, DateOrder order) {
    String head = TextFiles.head(file);
    Optional<CatalogFormat> format =
        bulletin(file, head).or(() -> PickTable.recognise(file, head, order));
    if (format.isEmpty()) {
      PickTable.explain(file, head);
      throw TextFiles.unknownFormat(
          file,
          head,
          "a list of picks",
          BULLETINS + "or CSV with the columns event_id,station,phase,time");
    }
    return filled(format.get());
  }

  private static CatalogBuilder filled(CatalogFormat format) {
    CatalogBuilder builder = new CatalogBuilder();
    format.reader().accept(builder);
    return builder;
  }

  private static Optional<CatalogFormat> formatOf(InputFile file, String head, DateOrder order) {
    return bulletin(file, head)
        .or(() -> HypoDdEvents.recognise(file, head))
        .or(() -> EventTable.recognise(file, head, order));
  }

  /** The formats that hold picks as well as events. */
  private static Optional<CatalogFormat> bulletin(InputFile file, String head) {
    return QuakeMlEvents.recognise(file, head)
        .or(() -> IsfBulletin.recognise(file, head))
        .or(() -> HypoDdPhases.recognise(file, head));
  }
}
