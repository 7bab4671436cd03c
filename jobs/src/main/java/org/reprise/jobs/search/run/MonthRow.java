package org.reprise.jobs.search.run;

/** What association made of one month, as JSON, since only Reprise reads it. */
public record MonthRow(String summary) {}
