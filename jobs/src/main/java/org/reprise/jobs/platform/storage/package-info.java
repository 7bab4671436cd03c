/** Files and folders on the local disk or on any Hadoop file system, behind one interface. */
package org.reprise.jobs.platform.storage;
