/** Transactions and statements on PostgreSQL, through Jdbi. */
@NullMarked
package io.muster.store.support.database;

import org.jspecify.annotations.NullMarked;
