package io.muster.bench.site;

import io.muster.embedded.internal.Loopback;
import io.muster.embedded.internal.PrivateFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** The peer: Debian's FreeRADIUS, judging an SoH with rlm_soh. It builds no SoHR and records nothing. */
public record FreeRadius(Server server, int port) implements AutoCloseable {
    private static final Path PROGRAM = Path.of("/usr/sbin/freeradius");
    private static final String CONFIGURATION = """
            prefix = /usr
            localstatedir = .
            logdir = .
            libdir = /usr/lib/freeradius
            run_dir = .
            pidfile = radiusd.pid
            max_requests = 65536
            log {
              destination = stdout
            }
            thread pool {
              start_servers = 5
              max_servers = 32
              min_spare_servers = 3
              max_spare_servers = 10
            }
            client localhost {
              ipaddr = 127.0.0.1
              secret = "%s"
              require_message_authenticator = yes
            }
            modules {
              soh {
              }
              expr {
              }
            }
            instantiate {
              expr
            }
            server default {
              listen {
                type = auth
                ipaddr = 127.0.0.1
                port = %d
                recv_buff = 1048576
              }
              authorize {
                # rlm_soh reads only the first piece.
                update request {
                  &MS-Quarantine-SOH := "0x%%{hex:&MS-Quarantine-SOH[0]}%%{hex:&MS-Quarantine-SOH[1]}"
                }
                soh
                update control {
                  &Auth-Type := Accept
                }
                if ((&SoH-MS-Windows-Health-Status[*] =~ /^firewall ok .*enabled=1/) && \\
                    (&SoH-MS-Windows-Health-Status[*] =~ /^antivirus ok .*up2date=1 enabled=1/) && \\
                    (&SoH-MS-Windows-Health-Status[*] =~ /^antispyware ok .*up2date=1 enabled=1/)) {
                  update reply {
                    &MS-Quarantine-State := 0
                  }
                }
                else {
                  update reply {
                    &MS-Quarantine-State := 1
                  }
                }
              }
            }
            """;

    public static boolean isInstalled() {
        return Files.isExecutable(PROGRAM);
    }

    /** Blocks until it serves. */
    public static FreeRadius start(Workspace workspace, String secret) throws Exception {
        Path home = workspace.fresh("freeradius");
        int port = Loopback.freePort();
        PrivateFiles.write(home.resolve("radiusd.conf"), CONFIGURATION.formatted(secret, port));
        Server server = new Server("freeradius", home, List.of(PROGRAM.toString(), "-f", "-d", "."), Map.of());
        return new FreeRadius(server.start().awaitOutput("Ready to process requests"), port);
    }

    @Override
    public void close() {
        server.close();
    }
}
