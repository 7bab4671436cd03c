/** Positions, distances and directions on a sphere of radius 6371 km. */
package org.reprise.catalog.geo;
