/** Getting at recordings: their formats, the index of an archive, and a look inside it. */
package org.reprise.jobs.archive;
