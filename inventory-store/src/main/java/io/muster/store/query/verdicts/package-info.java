/** Lists verdicts, and serves their feed. */
@NullMarked
package io.muster.store.query.verdicts;

import org.jspecify.annotations.NullMarked;
