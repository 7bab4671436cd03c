/** Starting Spark, moving records through it, and keeping its logs off the terminal. */
package org.reprise.jobs.platform.spark;
