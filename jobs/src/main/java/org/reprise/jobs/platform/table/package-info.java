/** Parquet tables whose schema is a Java record. Works the same on the driver and in tasks. */
package org.reprise.jobs.platform.table;
