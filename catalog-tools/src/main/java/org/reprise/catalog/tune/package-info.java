/** What a sweep of thresholds needs besides association: shortcuts and intervals. */
package org.reprise.catalog.tune;
