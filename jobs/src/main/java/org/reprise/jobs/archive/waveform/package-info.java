/**
 * Waveform file formats. A format is recognised by content and turns a byte range into records,
 * which stay encoded until their samples are wanted. Times are nanoseconds since 1970, UTC.
 */
package org.reprise.jobs.archive.waveform;
