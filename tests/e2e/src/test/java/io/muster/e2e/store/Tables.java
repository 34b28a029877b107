package io.muster.e2e.store;

import io.muster.e2e.harness.Muster;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;

/** Looks into the shared instance's database, for what no route shows. */
final class Tables {
    private Tables() {}

    static long count(String from, String... arguments) {
        try (Connection connection = Muster.shared().database();
                PreparedStatement query = connection.prepareStatement("SELECT count(*) FROM " + from)) {
            for (int i = 0; i < arguments.length; i++) {
                query.setString(i + 1, arguments[i]);
            }
            try (ResultSet rows = query.executeQuery()) {
                rows.next();
                return rows.getLong(1);
            }
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }
}
