package org.reprise.jobs.platform.settings;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.reprise.catalog.input.UserException;

/** Checks the keys and values of one source of settings, while it is still known which that is. */
final class LayerCheck {
  private final String source;

  private LayerCheck(String source) {
    this.source = source;
  }

  /** Returns the tree if every key is known and every value allowed. */
  static JsonNode checked(String source, JsonNode tree) {
    new LayerCheck(source).root(tree);
    return tree;
  }

  private void root(JsonNode tree) {
    List<String> known = new ArrayList<>(List.of("arrays", "station"));
    Section.SINGLE.forEach(section -> known.add(section.name()));
    Section.REPEATED.forEach(section -> known.add(section.name()));
    onlyKeys("", tree, known);
    for (Section<?> section : Section.SINGLE) {
      table(section.name(), section, tree.path(section.name()));
    }
    for (Section<?> section : Section.REPEATED) {
      list(section, tree.path(section.name()));
    }
    for (Map.Entry<String, JsonNode> array : entries("arrays", tree.path("arrays"))) {
      if (array.getKey().isBlank() || KeySpec.codes(array.getValue()) == null) {
        throw refused(
            "arrays." + array.getKey(),
            array.getValue(),
            "a named list of station codes in quotes");
      }
    }
    for (Map.Entry<String, JsonNode> station : entries("station", tree.path("station"))) {
      String path = "station." + station.getKey();
      onlyKeys(path, station.getValue(), Section.PER_STATION.stream().map(Section::name).toList());
      for (Section<?> section : Section.PER_STATION) {
        table(path + "." + section.name(), section, station.getValue().path(section.name()));
      }
    }
  }

  private void list(Section<?> section, JsonNode list) {
    if (!list.isMissingNode() && !list.isArray()) {
      throw refused(
          section.name(),
          list,
          "a list of tables: [["
              + section.name()
              + "]] in a file, or "
              + section.name()
              + "=[{key=value,...}] in quotes after --set");
    }
    for (int i = 0; i < list.size(); i++) {
      String path = section.name() + "[" + (i + 1) + "]";
      table(path, section, list.get(i));
      for (KeySpec key : section.keys()) {
        if (!list.get(i).has(key.name()) && !key.optional() && key.key().fallback().isEmpty()) {
          throw new UserException(
              source
                  + ": "
                  + path
                  + " lacks "
                  + key.name()
                  + ". Add it, as "
                  + key.allowed()
                  + ".");
        }
      }
    }
  }

  private void table(String path, Section<?> section, JsonNode table) {
    onlyKeys(path, table, section.keyNames());
    for (KeySpec key : section.keys()) {
      JsonNode value = table.get(key.name());
      if (value != null && key.convert(value) == null) {
        String unit = key.key().unit().isEmpty() ? "" : " (" + key.key().unit() + ")";
        throw refused(path + "." + key.name(), value, key.allowed() + unit);
      }
    }
  }

  private void onlyKeys(String path, JsonNode table, List<String> known) {
    String prefix = path.isEmpty() ? "" : path + ".";
    for (Map.Entry<String, JsonNode> entry : entries(path.isEmpty() ? "settings" : path, table)) {
      String key = entry.getKey();
      if (!known.contains(key)) {
        throw new UserException(
            source
                + ": unknown key "
                + prefix
                + key
                + ". Did you mean "
                + suggestion(prefix, key, known)
                + "? Known here: "
                + String.join(", ", known)
                + ".");
      }
    }
  }

  /** The same key in the table where it belongs, or else the nearest spelling in this table. */
  private static String suggestion(String prefix, String key, List<String> known) {
    boolean perStation = prefix.startsWith("station.");
    // A key of both [template] and [detect] more likely means the latter, which comes last.
    String elsewhere = "";
    for (Section<?> section : perStation ? Section.PER_STATION : Section.SINGLE) {
      if (section.keyNames().contains(key)) {
        String station = perStation ? prefix.replaceFirst("\\.(detect|screen)\\.$", ".") : "";
        elsewhere = station + section.name() + "." + key;
      }
    }
    if (!elsewhere.isEmpty()) {
      return elsewhere;
    }
    String typed = key.toLowerCase(Locale.ROOT);
    // A forgotten unit is the commonest slip, and may be more edits away than an unrelated key.
    Comparator<String> nearest =
        Comparator.comparing((String name) -> !name.startsWith(typed))
            .thenComparing(name -> LevenshteinDistance.getDefaultInstance().apply(name, typed));
    return prefix + known.stream().min(nearest).orElseThrow();
  }

  private Set<Map.Entry<String, JsonNode>> entries(String path, JsonNode table) {
    if (!table.isMissingNode() && !table.isObject()) {
      throw refused(path, table, "a table of keys");
    }
    return table.properties();
  }

  private UserException refused(String key, JsonNode value, String allowed) {
    String shown =
        value.isBigDecimal()
            ? Double.toString(value.doubleValue())
            : value.isNumber() ? value.asText() : value.toString();
    return new UserException(
        source + ": " + key + " is " + shown + ", but must be " + allowed + ".");
  }
}
