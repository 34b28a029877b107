/** Who changed what. */
@NullMarked
package io.muster.store.support.audit;

import org.jspecify.annotations.NullMarked;
