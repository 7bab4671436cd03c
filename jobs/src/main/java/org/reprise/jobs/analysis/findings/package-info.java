/** What the analysis commands print and store, in a form that the report shows again. */
package org.reprise.jobs.analysis.findings;
