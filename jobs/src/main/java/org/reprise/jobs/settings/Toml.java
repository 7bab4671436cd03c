package org.reprise.jobs.settings;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.TextNode;
import com.fasterxml.jackson.dataformat.toml.TomlMapper;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.reprise.catalog.input.InputFile;
import org.reprise.catalog.input.UserException;

/** Turns settings files and {@code key=value} arguments into trees. */
final class Toml {
  private static final TomlMapper MAPPER = new TomlMapper();
  private static final int MAX_BYTES = 16 << 20;

  private Toml() {}

  static JsonNode read(InputFile file) {
    try (InputStream in = file.opener().open()) {
      byte[] bytes = in.readNBytes(MAX_BYTES);
      if (bytes.length == MAX_BYTES) {
        throw new UserException(file.name() + " is too large to be settings. Give a TOML file.");
      }
      String text = new String(bytes, StandardCharsets.UTF_8);
      // Windows editors start UTF-8 files with a byte-order mark.
      return MAPPER.readTree(text.startsWith("\uFEFF") ? text.substring(1) : text);
    } catch (JsonProcessingException e) {
      JsonLocation at = e.getLocation();
      String line = at == null ? "" : " near line " + at.getLineNr();
      throw new UserException(
          file.name()
              + " is not valid TOML"
              + line
              + ": "
              + e.getOriginalMessage()
              + ". Text needs quotes, and each key may appear once.",
          e);
    } catch (IOException e) {
      throw new UserException(
          "Cannot read the settings in " + file.name() + " (" + e + "). Check the path.", e);
    }
  }

  /** A TOML value; whatever is none counts as text, so that words need no quotes. */
  static JsonNode value(String text) {
    try {
      JsonNode tree = MAPPER.readTree("value = " + text);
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
