#include "core/base/text.h"
#include "core/device/matrix_switcher.h"
#include "core/device/relay_card.h"
#include "core/link/ports.h"
#include "core/platform/pseudo_terminal.h"
#include "core/platform/system_clock.h"
#include "core/sim/simulated_cable.h"
#include "core/sim/simulated_card.h"
#include "core/sim/simulated_line.h"
#include "tests/support/suite.h"
#include "tests/support/test_models.h"

#include <QDir>
#include <QSignalSpy>
#include <QTemporaryDir>

namespace rackpanel::test {

class SerialTest : public QObject
{
    Q_OBJECT

    static QString openFailure(const QString &port)
    {
        const std::unique_ptr<Transport> transport = createTransport(port, 9600);
        const QSignalSpy lost(transport.get(), &Transport::lost);
        transport->open();
        return lost.isEmpty() ? QString() : lost.first().first().toString();
    }

    QTemporaryDir m_folder;

private slots:
    void carriesEveryByteValueAtTheModelsSpeed()
    {
        const auto terminal = std::move(*PseudoTerminal::create(9600));
        QByteArray all;
        for (int value = 0; value < 256; ++value)
            all += static_cast<char>(value);
        QByteArray atDevice;
        QByteArray atHost;
        const std::unique_ptr<Transport> transport = createTransport(terminal->path(), 1200);
        connect(terminal.get(), &PseudoTerminal::received, this,
                [&](const QByteArray &bytes) { atDevice += bytes; });
        connect(transport.get(), &Transport::received, this,
                [&](const QByteArray &bytes) { atHost += bytes; });
        transport->open();
        QCOMPARE(terminal->baud(), 1200);
        terminal->write(all);
        QTRY_COMPARE(atHost, all);
        transport->write(all);
        transport->close();
        QTRY_COMPARE(atDevice, all);
    }

    void drivesACard()
    {
        const Model &model = **findModel("K8090");
        SimulatedLine hardware(model.format(), systemClock());
        const auto &unit = dynamic_cast<SimulatedCard &>(hardware.add(model, 1));
        const auto terminal = std::move(*PseudoTerminal::create(19200));
        attachToTerminal(hardware, *terminal);
        Line line("test", createTransport(terminal->path(), 19200), *model.codec, systemClock());
        RelayCard card(model, line);
        const auto closer = qScopeGuard([&line] { line.close(); });
        card.monitor();
        card.toggle({1, 3}, {});
        card.storeDelay({2}, 1039s, {});
        card.startTimer({2}, std::nullopt, {});
        QTRY_VERIFY(card.isRead() && !card.hasCommands() && card.remaining(2));
        QCOMPARE(card.trouble(), "");
        QCOMPARE(toText(unit.relaysOn()), "1, 2, 3");
        QCOMPARE(unit.delay(2), 1039s);
    }

    void aVanishedPortIsReportedOnce()
    {
        auto terminal = std::move(*PseudoTerminal::create(9600));
        const std::unique_ptr<Transport> transport = createTransport(terminal->path(), 9600);
        const QSignalSpy lost(transport.get(), &Transport::lost);
        transport->open();
        terminal.reset();
        transport->write("x");
        QVERIFY(lost.isEmpty());
        QTRY_COMPARE(lost.size(), 1);
        QVERIFY(lost.first().first().toString().contains("disconnected"));

        // A port left open would keep the event loop from ever running out of work.
        QEventLoop loop;
        int turns = 0;
        while (turns < 1000 && loop.processEvents())
            ++turns;
        QVERIFY(turns < 1000);
        QCOMPARE(lost.size(), 1);
    }

    void returnsUnderANewNodeBehindTheSameName()
    {
        const Model &model = **findModel("BC-2081S");
        const QString name = m_folder.filePath("adapter");
        SimulatedLine hardware(model.format(), systemClock());
        hardware.add(model, 1);
        auto terminal = std::move(*PseudoTerminal::create(9600, name));
        attachToTerminal(hardware, *terminal);
        // Made now, so that it cannot be given the first one's number.
        const auto replugged = std::move(*PseudoTerminal::create(9600));
        attachToTerminal(hardware, *replugged);
        Line line(name, createTransport(name, 9600), *model.codec, systemClock());
        line.setSettings({.poll = 500ms});
        MatrixSwitcher switcher(model, 1, line);
        const auto closer = qScopeGuard([&line] { line.close(); });
        switcher.monitor();
        QTRY_VERIFY(switcher.isRead());

        terminal.reset();
        QTRY_VERIFY(switcher.trouble().contains("does not exist"));
        QVERIFY(!switcher.reading(1).confirmed);
        QVERIFY(QFile::link(replugged->path(), name));
        QTRY_VERIFY(switcher.isRead());
        switcher.route(routesOf(8, {1}), {});
        QTRY_COMPARE(switcher.reading(1).confirmed, 8);
    }

    void namesWhyAPortWillNotOpen()
    {
        QVERIFY(openFailure(m_folder.filePath("missing")).contains("does not exist"));
        QVERIFY(openFailure(m_folder.path()).contains("not a serial port"));
        QFile file(m_folder.filePath("notes"));
        QVERIFY(file.open(QIODevice::WriteOnly));
        QVERIFY(openFailure(file.fileName()).contains("not a serial port"));

        const auto terminal = std::move(*PseudoTerminal::create(9600, m_folder.filePath("held")));
        const std::unique_ptr<Transport> holder =
            createTransport(resolvePort(terminal->path()), 9600);
        holder->open();
        QVERIFY(openFailure(terminal->path()).contains("in use by another program"));
        holder->close();
        QCOMPARE(openFailure(terminal->path()), "");
    }

    void namesAMissingPermission()
    {
        const auto terminal = std::move(*PseudoTerminal::create(9600));
        QVERIFY(QFile::setPermissions(terminal->path(), {}));
        if (QFileInfo(terminal->path()).isWritable())
            QSKIP("Permissions do not bind the superuser.");
        QVERIFY(openFailure(terminal->path()).contains("no permission"));
    }

    void prefersANameThatSurvivesReplugging()
    {
        const auto terminal = std::move(*PseudoTerminal::create(9600));
        const QString node = terminal->path();
        const QDir serial(m_folder.filePath("serial"));
        QCOMPARE(stablePortName(node, false, serial.path()), node);
        QVERIFY(serial.mkpath("by-id") && serial.mkpath("by-path"));
        const QString byPath = serial.filePath("by-path/usb-0:1");
        const QString byId = serial.filePath("by-id/usb-FTDI");
        QVERIFY(QFile::link(node, byPath));
        QCOMPARE(stablePortName(node, false, serial.path()), byPath);
        QVERIFY(QFile::link(node, byId));
        QCOMPARE(stablePortName(node, false, serial.path()), byId);
        QCOMPARE(stablePortName(node, true, serial.path()), byPath);
        QVERIFY(samePort(byId, node));
    }

    void checksAndComparesNames()
    {
        for (const char *port : {"ttyUSB0", "sim", "tcp://rack2:4001", "tcp://[::1]:4001/"})
            QVERIFY2(checkPort(port), port);
        for (const char *port : {" ", "tcp://rack2", "tcp://:1", "tcp://a:70000", "http://a:80"})
            QVERIFY2(!checkPort(port), port);
        QVERIFY(samePort("ttyUSB97", "/dev/ttyUSB97"));
        QVERIFY(samePort("tcp://Rack2:4001/", "tcp://rack2:4001"));
        QVERIFY(!samePort("tcp://rack2:4001", "tcp://rack2:4002"));
        QVERIFY(!samePort("sim", "sim"));
    }

    void aTerminalsLinkNeverReplacesAFile()
    {
        QFile file(m_folder.filePath("precious"));
        QVERIFY(file.open(QIODevice::WriteOnly));
        QVERIFY(!PseudoTerminal::create(9600, file.fileName()));
        QVERIFY(QFileInfo(file).isFile());
    }
};

RACKPANEL_SUITE(SerialTest)

} // namespace rackpanel::test

#include "serial_unix_test.moc"
