package org.reprise.jobs.analysis.report;

import java.util.Locale;
import org.reprise.catalog.event.Comparison;
import org.reprise.jobs.platform.chart.Ink;
import org.reprise.jobs.search.run.Event;

/** What an event is to the catalogues. */
enum Novelty {
  NEW(Ink.RED),
  LISTED(Ink.BLUE),
  MASTER(Ink.BLACK);

  final Ink ink;

  Novelty(Ink ink) {
    this.ink = ink;
  }

  static Novelty of(Event event, Comparison.Result listed) {
    return event.isMaster() ? MASTER : listed.detections().contains(event.eventId()) ? LISTED : NEW;
  }

  String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}
