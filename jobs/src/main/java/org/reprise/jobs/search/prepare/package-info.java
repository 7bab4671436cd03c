/**
 * One station's records for a span of time, made into filtered series. Templates are cut from
 * these, and scans run over them.
 */
package org.reprise.jobs.search.prepare;
