package org.reprise.jobs.analysis.report;

import java.util.Locale;
import org.reprise.catalog.event.Reference;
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

  static Novelty of(Event event, Reference known) {
    return event.isMaster()
        ? MASTER
        : known.find(event.originTime(), event.epicentre()) == Reference.NONE ? NEW : LISTED;
  }

  String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}
