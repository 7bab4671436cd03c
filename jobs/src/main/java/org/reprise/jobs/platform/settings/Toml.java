package org.reprise.jobs.platform.settings;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.TextNode;
import com.fasterxml.jackson.dataformat.toml.TomlFactory;
import com.fasterxml.jackson.dataformat.toml.TomlMapper;
import java.util.List;
import java.util.stream.Collectors;
import org.reprise.catalog.input.InputFile;
import org.reprise.catalog.input.TextFiles;
import org.reprise.catalog.input.UserException;

/** Turns settings files and {@code key=value} arguments into trees. */
final class Toml {
  private static final int MAX_CHARACTERS = 4 << 20;
  private static final int MAX_DEPTH = 100;
  private static final TomlMapper MAPPER =
      new TomlMapper(
          TomlFactory.builder()
              .streamReadConstraints(
                  StreamReadConstraints.builder().maxNestingDepth(MAX_DEPTH).build())
              .build());

  private Toml() {}

  static JsonNode read(InputFile file) {
    String text = TextFiles.head(file, MAX_CHARACTERS);
    if (text.length() == MAX_CHARACTERS) {
      throw new UserException(
          file.name() + " is too large to be settings: the limit is 4 MiB. Give a TOML file.");
    }
    try {
      return parse(tidied(text));
    } catch (JsonProcessingException e) {
      JsonLocation at = e.getLocation();
      String line = at == null ? "" : " near line " + at.getLineNr();
      throw new UserException(
          file.name()
              + " is not valid TOML"
              + line
              + ": "
              + e.getOriginalMessage()
              + ". Text needs straight quotes, numbers a decimal point, and each key may appear once.",
          e);
    }
  }

  /** Undoes what editors and web pages do to text, and keeps each line's number. */
  private static String tidied(String text) {
    return text.lines()
        .map(line -> line.startsWith("```") ? "" : line.replace('\u00a0', ' '))
        .collect(Collectors.joining("\n", "", "\n"));
  }

  private static JsonNode parse(String text) throws JsonProcessingException {
    JsonNode tree = MAPPER.readTree(text);
    // The parser limits brackets, but a dotted key nests without any.
    List<JsonNode> level = List.of(tree);
    for (int depth = 0; !level.isEmpty(); depth++) {
      if (depth > MAX_DEPTH) {
        throw new StreamConstraintsException("it nests deeper than the limit of " + MAX_DEPTH);
      }
      level = level.stream().flatMap(JsonNode::valueStream).toList();
    }
    return tree;
  }

  /** A TOML value; whatever is none counts as text, so that words need no quotes. */
  static JsonNode value(String text) {
    try {
      JsonNode tree = parse("value = " + text);
      return tree.size() == 1 ? tree.path("value") : TextNode.valueOf(text);
    } catch (JsonProcessingException e) {
      return TextNode.valueOf(text);
    }
  }

  /** The tree that holds only this {@code dotted.key=value}. */
  static JsonNode assignment(String text) {
    int equals = text.indexOf('=');
    if (equals < 1) {
      throw new UserException("--set " + text + ": expected key=value, such as detect.min_cc=0.3.");
    }
    List<String> path = List.of(text.substring(0, equals).split("\\.", -1));
    JsonNode tree = value(text.substring(equals + 1).strip());
    for (int i = path.size() - 1; i >= 0; i--) {
      tree = JsonNodeFactory.instance.objectNode().set(path.get(i).strip(), tree);
    }
    return tree;
  }
}
