package org.reprise.catalog.input;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** SeisComP's XML, which may hold events, an inventory or both. */
public final class SeisCompXml {
  private static final Pattern ROOT = Pattern.compile("<([\\w.-]+:)?seiscomp[\\s>/]");

  private SeisCompXml() {}

  /** Whether a file is such a document, with this part. */
  public static boolean holds(InputFile file, String head, String part) {
    return head.stripLeading().startsWith("<")
        && ROOT.matcher(head).find()
        && (head.contains("<" + part)
            || XmlCursor.read(
                file,
                xml -> {
                  List<String> parts = new ArrayList<>();
                  xml.children(parts::add);
                  return parts.contains(part);
                }));
  }
}
