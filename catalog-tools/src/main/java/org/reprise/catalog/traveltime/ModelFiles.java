package org.reprise.catalog.traveltime;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.reprise.catalog.input.Column;
import org.reprise.catalog.input.CsvTable;
import org.reprise.catalog.input.Fields;
import org.reprise.catalog.input.InputFile;
import org.reprise.catalog.input.Numbers;
import org.reprise.catalog.input.Station0;
import org.reprise.catalog.input.TextFiles;
import org.reprise.catalog.input.UserException;

/**
 * Reads velocity models: a table of layers, TauP's .tvel and .nd, or the one in SEISAN's
 * STATION0.HYP.
 */
public final class ModelFiles {
  private static final Column DEPTH =
      Column.of("depth", "depthkm top topkm topdepth depthtotop layertop ztop z zkm");
  private static final Column VP = Column.of("vp", "vpkms vpkmps pvelocity velp p");
  private static final Column VS = Column.of("vs", "vskms vskmps svelocity vels s");
  private static final Column RATIO = Column.of("vp_vs", "vpvsratio ratio");

  /** A Poisson solid's. */
  private static final double USUAL_RATIO = Math.sqrt(3);

  private static final Pattern NUMBERS = Pattern.compile("[-+.]*\\d[\\d.eE+-]*[\\h,;]+[.]?\\d.*");
  private static final Pattern DISCONTINUITY = Pattern.compile("[A-Za-z][\\w-]*");

  private final List<VelocityModel.Node> rows = new ArrayList<>();
  private double ratio = USUAL_RATIO;
  private boolean graded;
  private boolean seisan;
  private int titles;

  private ModelFiles() {}

  public static VelocityModel read(InputFile file) {
    String head = TextFiles.head(file);
    ModelFiles model = new ModelFiles();
    model.graded = file.name().matches("(?is).*\\.(tvel|nd)(\\.gz)?");
    Optional<CsvTable> table =
        CsvTable.find(file, head, List.of(DEPTH, VP, VS, RATIO))
            .filter(own -> !model.graded && own.has(VP));
    if (Station0.recognises(head)) {
      model.seisan = true;
      Station0.forEach(file, model::readSeisan);
    } else if (table.isPresent()) {
      table.get().require(DEPTH, VP);
      table
          .get()
          .forEach(
              row ->
                  model.add(
                      row.number(DEPTH),
                      row.number(VP),
                      !row.isBlank(VS)
                          ? row.number(VS)
                          : row.number(VP)
                              / (row.isBlank(RATIO) ? USUAL_RATIO : row.number(RATIO))));
    } else if (head.lines().map(TextFiles::trim).anyMatch(NUMBERS.asMatchPredicate())) {
      TextFiles.forEachLine(
          file,
          (line, number) ->
              model.readNumbers(TextFiles.trim(line.replaceFirst("(#|//|!|```).*", ""))));
    }
    if (model.rows.isEmpty()) {
      throw TextFiles.unknownFormat(
          file,
          head,
          "a velocity model",
          "a table of depth,vp,vs in km and km/s, TauP's .tvel or .nd, or a STATION0.HYP with layers");
    }
    try {
      return model.build();
    } catch (IllegalArgumentException e) {
      throw new UserException(file.name() + ": " + e.getMessage(), e);
    }
  }

  private void readSeisan(Station0.Part part, Fields line) {
    if (part == Station0.Part.LAYERS) {
      add(line.fixed(8, 14, 3), line.fixed(1, 7, 3), line.fixed(15, 21, 3));
    } else if (part == Station0.Part.CONTROL && line.fixed(16, 20, 2) > 0) {
      ratio = line.fixed(16, 20, 2);
    }
  }

  /**
   * A .tvel has two titles, and a .nd names some depths. Both have a density as their fourth
   * column.
   */
  private void readNumbers(String line) {
    if (NUMBERS.matcher(line).matches()) {
      boolean decimalCommas = line.matches("[^.]*\\d[\\h;]+\\d[^.]*");
      List<String> words =
          TextFiles.words(line.replace(',', decimalCommas ? '.' : ' ').replace(';', ' '));
      graded |= words.size() > 3 && (titles == 2 || words.size() > 5);
      double vp = Numbers.parse(words.get(Math.min(1, words.size() - 1)));
      add(
          Numbers.parse(words.get(0)),
          vp,
          words.size() > 2 ? Numbers.parse(words.get(2)) : vp / USUAL_RATIO);
    } else if (!line.isEmpty() && rows.isEmpty() && titles < 2) {
      titles++;
    } else if (DISCONTINUITY.matcher(line).matches()) {
      graded = true;
    } else if (!line.isEmpty()) {
      throw new IllegalArgumentException(
          TextFiles.quote(line) + " is not a layer; write depth vp vs, in km and km/s");
    }
  }

  private void add(double depthKm, double vp, double vs) {
    VelocityModel.Node node = new VelocityModel.Node(depthKm, vp, vs);
    if (!rows.isEmpty()) {
      VelocityModel.Node before = rows.get(rows.size() - 1);
      node.requireBelow(before);
      graded |= depthKm == before.depthKm();
    }
    rows.add(node);
  }

  /**
   * Unless the model is graded, each row is the top of a uniform layer. A speed of 0 for S is a
   * fluid's, but in SEISAN and where all are 0 it stands for the ratio.
   */
  private VelocityModel build() {
    boolean hasShear = rows.stream().anyMatch(row -> row.vsKmS() > 0);
    List<VelocityModel.Node> nodes = new ArrayList<>();
    for (int r = 0; r < rows.size(); r++) {
      VelocityModel.Node row = rows.get(r);
      double vs = row.vsKmS() > 0 || (hasShear && !seisan) ? row.vsKmS() : row.vpKmS() / ratio;
      nodes.add(new VelocityModel.Node(row.depthKm(), row.vpKmS(), vs));
      if (!graded && r + 1 < rows.size()) {
        nodes.add(new VelocityModel.Node(rows.get(r + 1).depthKm(), row.vpKmS(), vs));
      }
    }
    return new VelocityModel(nodes);
  }
}
