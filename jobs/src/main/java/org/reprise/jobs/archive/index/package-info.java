/**
 * Finding data in an archive: surveying files into extents, the index of all extents, and fetching
 * a station's records by time.
 */
package org.reprise.jobs.archive.index;
