/** What is installed, on one endpoint or across the fleet, now and in the past. */
@NullMarked
package io.muster.store.query.software;

import org.jspecify.annotations.NullMarked;
