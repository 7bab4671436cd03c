/**
 * The detector on one station's filtered data: correlate, trigger, choose among bands, measure and
 * screen. No Spark and no files.
 */
package org.reprise.jobs.search.detect;
