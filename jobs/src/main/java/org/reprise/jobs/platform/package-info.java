/** What any Spark program has: console, storage, tables, settings, Spark itself and charts. */
package org.reprise.jobs.platform;
