/** Writes events for other programs, one at a time: CSV, QuakeML, IMS1.0 and hypoDD. */
package org.reprise.catalog.exchange;
