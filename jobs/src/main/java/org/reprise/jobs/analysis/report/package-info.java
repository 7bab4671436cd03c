/** A run as HTML pages that open from disk: an overview, a table of events, and waveforms. */
package org.reprise.jobs.analysis.report;
