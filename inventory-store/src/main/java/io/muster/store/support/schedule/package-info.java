/** Work that recurs in the background. */
@NullMarked
package io.muster.store.support.schedule;

import org.jspecify.annotations.NullMarked;
