/** Keeps the database and the topics from staying apart. */
@NullMarked
package io.muster.store.support.outbox;

import org.jspecify.annotations.NullMarked;
