#include "core/base/text.h"
#include "core/link/ports.h"
#include "core/platform/private_folder.h"
#include "core/platform/pseudo_terminal.h"
#include "core/room/room_document.h"
#include "tests/support/edits.h"
#include "tests/support/scratch.h"
#include "tests/support/stored_room.h"
#include "tests/support/suite.h"

#include <QSignalSpy>
#include <QTcpServer>
#include <QTcpSocket>

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

namespace rackpanel::test {

/// Living beside other programs and users on one computer.
class SharingTest : public QObject
{
    Q_OBJECT

    struct Port
    {
        /// Why it would not open.
        QString open() const
        {
            const QSignalSpy lost(transport.get(), &Transport::lost);
            transport->open();
            return lost.isEmpty() ? QString() : lost.first().first().toString();
        }
        QString lockFile() const
        {
            return "/var/lock/LCK.." + terminal->path().mid(5).replace('/', '_');
        }

        std::unique_ptr<PseudoTerminal> terminal = std::move(*PseudoTerminal::create(9600));
        std::unique_ptr<Transport> transport = createTransport(terminal->path(), 9600);
    };

    static bool tryFlock(const QString &path, QFile &file)
    {
        return file.open(::open(qPrintable(path), O_RDONLY | O_NOCTTY), QIODevice::ReadOnly,
                         QFile::AutoCloseHandle)
               && ::flock(file.handle(), LOCK_EX | LOCK_NB) == 0;
    }

private slots:
    void flockIsHonouredAndTaken()
    {
        Port port;
        QFile picocom;
        QVERIFY(tryFlock(port.terminal->path(), picocom));
        VERIFY_HAS(port.open(), "in use by another program");
        QCOMPARE(::flock(picocom.handle(), LOCK_UN), 0);
        QCOMPARE(port.open(), "");
        QVERIFY(::flock(picocom.handle(), LOCK_EX | LOCK_NB) != 0);
        port.transport->close();
        QCOMPARE(::flock(picocom.handle(), LOCK_EX | LOCK_NB), 0);
    }

    void onlyALivingProgramsLockFileCounts_data()
    {
        QTest::addColumn<QString>("content");
        QTest::addColumn<bool>("opens");
        const QString rest =
            "\n" + QCoreApplication::applicationName() + '\n' + QSysInfo::machineHostName() + '\n';
        QTest::newRow("our own number, from before a restart") << num(::getpid()) + rest << true;
        QTest::newRow("a number given to another program") << num(::getppid()) + rest << true;
        QTest::newRow("a running terminal program") << num(::getppid()).rightJustified(10) + '\n'
                                                    << false;
    }

    void onlyALivingProgramsLockFileCounts()
    {
        QFETCH(const QString, content);
        QFETCH(const bool, opens);
        Port port;
        QFile left(port.lockFile());
        if (!left.open(QIODevice::WriteOnly))
            QSKIP("This system keeps its port locks elsewhere.");
        const auto tidy = qScopeGuard([&] {
            port.transport->close();
            left.remove();
        });
        left.write(content.toUtf8());
        left.close();
        QCOMPARE(port.open().isEmpty(), opens);
    }

    void anUnpluggedPortIsNoticedWithoutAWrite()
    {
        Port port;
        QCOMPARE(port.open(), "");
        const QSignalSpy lost(port.transport.get(), &Transport::lost);
        port.terminal.reset();
        QTRY_COMPARE(lost.size(), 1);
    }

    void anAmbiguousNameIsRefusedWithAdvice()
    {
        const Scratch dev;
        const QString first = dev.write("ttyUSB0", {});
        const QString second = dev.write("ttyUSB1", {});
        QVERIFY(QDir(dev.path()).mkdir("by-id")
                && QFile::link(second, dev.path("by-id/usb-CH340")));
        QList<PortInfo> plugged{{.port = "socket-2", .node = second, .identity = "CH340"},
                                {.port = "socket-1", .node = first, .identity = "FTDI"}};
        const auto check = [&] {
            return checkUnambiguous(dev.path("by-id/usb-CH340"), [&plugged] { return plugged; });
        };
        VERIFY_OK(check());
        plugged.last().identity = "CH340";
        VERIFY_HAS(check().error().text, "socket-2 or socket-1");
        // Two ports of one adapter have a name each.
        QVERIFY(QFile::link(first, dev.path("by-id/usb-CH340-port1")));
        VERIFY_OK(check());
    }

    void aConnectionThatEndsAbruptlyTakesItsUnsentBytesAlong()
    {
        QTcpServer server;
        QVERIFY(server.listen(QHostAddress::LocalHost));
        const auto transport = createTransport("tcp://127.0.0.1:" + num(server.serverPort()), 9600);
        const QSignalSpy opened(transport.get(), &Transport::opened);
        transport->open();
        QTRY_COMPARE(opened.size(), 1);
        // A server that does not read is the nearest that loopback has to a network that is down.
        QTcpSocket *far = server.nextPendingConnection();
        far->setReadBufferSize(1);
        transport->write(QByteArray(1024 * 1024, 'x') + "late");
        QVERIFY(transport->hasUnsent());
        transport->close();
        far->setReadBufferSize(0);
        QTRY_COMPARE(far->state(), QAbstractSocket::UnconnectedState);
        QVERIFY(!far->readAll().endsWith("late"));
    }

    void theCleanerOfTmpIsKeptOut()
    {
        QFile cleaner;
        QVERIFY(!tryFlock(*privateFolder(), cleaner));
        QVERIFY(cleaner.isOpen());
    }

    void rootLeavesAUsersFilesTheirs()
    {
        if (::geteuid() != 0)
            QSKIP("Only root can make files for another user.");
        constexpr uint user = 4711;
        const Scratch home;
        const QString rack = home.write("rack.json", rackText({}));
        for (const QString &path : {home.path(), rack})
            QCOMPARE(::chown(qPrintable(path), user, user), 0);
        const auto document = std::move(*RoomDocument::open(RackPath::of(rack)));
        VERIFY_OK(edit(*document, [](RackConfig &config) {
            return config.place({.id = "card", .model = *findModel("K8090")}, "sim");
        }));
        VERIFY_OK(StoredRoom(rack).add({.name = "P"}));
        for (const char *name : {"rack.json", "presets", "presets/p.json"}) {
            const QFileInfo file(home.path(name));
            QVERIFY2(file.ownerId() == user && file.groupId() == user, name);
        }
    }
};

RACKPANEL_SUITE(SharingTest)

} // namespace rackpanel::test

#include "sharing_unix_test.moc"
