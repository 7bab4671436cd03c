package org.reprise.catalog.input;

import java.io.IOException;
import java.io.Reader;
import java.util.function.Consumer;
import java.util.function.Function;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/**
 * Walks an XML file element by element without holding it in memory. DTDs and external entities are
 * off, so a file can make us read no other.
 */
public final class XmlCursor {
  private final InputFile file;
  private final XMLStreamReader xml;
  private int depth;

  private XmlCursor(InputFile file, XMLStreamReader xml) {
    this.file = file;
    this.xml = xml;
  }

  /**
   * Hands the reader a cursor on the root element. An {@link IllegalArgumentException} from the
   * reader is taken for a bad value, and reported with the file and line.
   */
  public static <T> T read(InputFile file, Function<XmlCursor, T> reader) {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    try (Reader text = TextFiles.open(file)) {
      return new XmlCursor(file, factory.createXMLStreamReader(text)).fromRoot(reader);
    } catch (XMLStreamException e) {
      throw malformed(file, e);
    } catch (IOException e) {
      throw TextFiles.unreadable(file, e);
    }
  }

  private <T> T fromRoot(Function<XmlCursor, T> reader) {
    while (depth == 0) {
      advance();
    }
    try {
      T result = reader.apply(this);
      leave(1);
      // Two documents joined end to end must fail, or the second would be lost unnoticed.
      while (xml.getEventType() != XMLStreamConstants.END_DOCUMENT) {
        advance();
      }
      return result;
    } catch (IllegalArgumentException e) {
      throw new UserException(
          file.name() + ", line " + xml.getLocation().getLineNumber() + ": " + e.getMessage(), e);
    }
  }

  /** An attribute of the element just entered; empty when it has none. */
  public String attribute(String name) {
    String value = xml.getAttributeValue(null, name);
    return value == null ? "" : value.strip();
  }

  /**
   * Enters each child in turn and gives the visitor its name. Whatever the visitor leaves unread is
   * skipped, as are extensions: children in another namespace than their parent's.
   */
  public void children(Consumer<String> visitor) {
    int parent = depth;
    String namespace = xml.getName().getNamespaceURI();
    while (depth >= parent) {
      if (advance() == XMLStreamConstants.START_ELEMENT) {
        if (xml.getName().getNamespaceURI().equals(namespace)) {
          visitor.accept(xml.getLocalName());
        }
        leave(parent + 1);
      }
    }
  }

  /** Consumes the element just entered and returns its text, stripped. */
  public String text() {
    StringBuilder text = new StringBuilder();
    int element = depth;
    while (depth >= element) {
      if (advance() == XMLStreamConstants.CHARACTERS) {
        text.append(xml.getText());
      }
    }
    return text.toString().strip();
  }

  private void leave(int element) {
    while (depth >= element) {
      advance();
    }
  }

  private int advance() {
    try {
      int event = xml.next();
      if (event == XMLStreamConstants.START_ELEMENT) {
        depth++;
      } else if (event == XMLStreamConstants.END_ELEMENT) {
        depth--;
      }
      return event;
    } catch (XMLStreamException e) {
      throw malformed(file, e);
    }
  }

  private static UserException malformed(InputFile file, XMLStreamException cause) {
    String detail = String.valueOf(cause.getMessage()).replaceAll("(?s).*Message: ", "");
    String line =
        cause.getLocation() == null ? "" : ", line " + cause.getLocation().getLineNumber();
    return new UserException(
        file.name() + line + ": broken XML. " + detail + " Repair the file or fetch it again.",
        cause);
  }
}
