/** Transactions and statements on PostgreSQL, over plain JDBC. */
@NullMarked
package io.muster.store.database;

import org.jspecify.annotations.NullMarked;
