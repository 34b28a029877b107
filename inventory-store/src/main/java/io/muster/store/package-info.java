/** The inventory store: the topics in PostgreSQL, and the REST API over them. */
@NullMarked
package io.muster.store;

import org.jspecify.annotations.NullMarked;
