/**
 * What a run stores: the rows of its tables, its manifest, and where they lie. A column is the
 * snake case of a record component; docs/tables.md describes them.
 */
package org.reprise.jobs.search.run;
