/** From a data centre's FDSN web services to an SDS archive, StationXML and QuakeML. */
package org.reprise.jobs.archive.fetch;
