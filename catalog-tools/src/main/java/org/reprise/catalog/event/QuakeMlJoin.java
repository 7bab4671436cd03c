package org.reprise.catalog.event;

import java.io.IOException;
import java.io.OutputStream;
import java.io.Reader;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import javax.xml.namespace.QName;
import javax.xml.stream.XMLEventFactory;
import javax.xml.stream.XMLEventReader;
import javax.xml.stream.XMLEventWriter;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.events.Attribute;
import javax.xml.stream.events.XMLEvent;
import org.reprise.catalog.input.InputFile;
import org.reprise.catalog.input.TextFiles;
import org.reprise.catalog.input.XmlCursor;

/** Joins QuakeML documents, copying each event as it is. */
public final class QuakeMlJoin {
  private static final String QUAKEML = "http://quakeml.org/xmlns/quakeml/1.2";
  private static final String BED = "http://quakeml.org/xmlns/bed/1.2";
  private static final int EVENT_DEPTH = 3;

  private final XMLEventFactory make = XMLEventFactory.newDefaultFactory();
  private final Set<String> ids = new HashSet<>();
  private final XMLEventWriter writer;

  private QuakeMlJoin(OutputStream out) throws XMLStreamException {
    XMLOutputFactory factory = XMLOutputFactory.newDefaultFactory();
    // An event may use prefixes that its document declared at the top.
    factory.setProperty(XMLOutputFactory.IS_REPAIRING_NAMESPACES, true);
    writer = factory.createXMLEventWriter(out, "UTF-8");
  }

  /** Of events with one id, the first is kept. Returns how many there are. */
  public static int write(List<InputFile> documents, OutputStream out) throws IOException {
    try {
      return new QuakeMlJoin(out).join(documents);
    } catch (XMLStreamException e) {
      throw new IOException("broken QuakeML: " + e.getMessage(), e);
    }
  }

  private int join(List<InputFile> documents) throws XMLStreamException, IOException {
    writer.add(make.createStartDocument("UTF-8"));
    writer.add(make.createStartElement("q", QUAKEML, "quakeml"));
    writer.add(make.createNamespace("q", QUAKEML));
    writer.add(make.createNamespace(BED));
    writer.add(make.createStartElement("", BED, "eventParameters"));
    writer.add(make.createAttribute("publicID", "smi:local/reprise/fetched"));
    for (InputFile document : documents) {
      try (Reader text = TextFiles.open(document)) {
        copyEvents(XmlCursor.safeFactory().createXMLEventReader(text));
      }
    }
    writer.add(make.createEndDocument());
    writer.flush();
    return ids.size();
  }

  private void copyEvents(XMLEventReader reader) throws XMLStreamException {
    boolean copying = false;
    for (int depth = 0; reader.hasNext(); ) {
      XMLEvent item = reader.nextEvent();
      if (item.isStartElement()
          && ++depth == EVENT_DEPTH
          && item.asStartElement().getName().getLocalPart().equals("event")) {
        Attribute id = item.asStartElement().getAttributeByName(new QName("publicID"));
        copying = id != null && ids.add(id.getValue());
        writer.add(make.createCharacters(copying ? "\n" : ""));
      }
      if (copying) {
        writer.add(item);
      }
      if (item.isEndElement() && depth-- == EVENT_DEPTH) {
        copying = false;
      }
    }
  }
}
