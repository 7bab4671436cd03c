package org.reprise.jobs.search.run;

import java.io.Serializable;

/**
 * A master at a station that has a template of it.
 *
 * @param strength in proportion to the significance that a repeat of some size would have there
 */
public record PathRow(String masterId, String station, double strength) implements Serializable {}
