#include "core/base/text.h"
#include "core/device/matrix_switcher.h"
#include "core/link/ports.h"
#include "core/platform/system_clock.h"
#include "core/sim/simulated_line.h"
#include "core/sim/simulated_server.h"
#include "tests/support/suite.h"
#include "tests/support/test_models.h"

#include <QSignalSpy>

namespace rackpanel::test {

class TcpTest : public QObject
{
    Q_OBJECT

    /// A BC-2081S on input 3, behind a serial server that can misbehave.
    struct Bench
    {
        Bench()
        {
            server.listen(QHostAddress::LocalHost);
            connect(&server, &QTcpServer::newConnection, &server, [this] { accept(); });
            const QString port = "tcp://127.0.0.1:" + num(server.serverPort());
            const Model &model = **findModel("BC-2081S");
            line = std::make_unique<Line>(port, createTransport(port, 9600), *model.codec,
                                          systemClock());
            line->setSettings({.timeout = 100ms});
            switcher = std::make_unique<MatrixSwitcher>(model, 1, *line);
        }
        ~Bench() { line->close(); }
        Q_DISABLE_COPY_MOVE(Bench)

        void accept()
        {
            QTcpSocket *client = server.nextPendingConnection();
            clients << client;
            client->write(greeting);
            if (closesAtOnce)
                client->close();
            connect(client, &QTcpSocket::readyRead, client, [this, client] {
                const QByteArray bytes = client->readAll();
                if (client == hung)
                    return;
                heard += bytes;
                client->write(QByteArray::fromHex(bytes.endsWith('\xB0') ? "40 BC" : "40 82"));
            });
        }

        QByteArray greeting;
        QByteArray heard;
        bool closesAtOnce = false;
        QTcpSocket *hung = nullptr;
        QList<QTcpSocket *> clients;
        QTcpServer server;
        std::unique_ptr<Line> line;
        std::unique_ptr<MatrixSwitcher> switcher;
    };

private slots:
    void reachesASimulatedServer()
    {
        const Model &model = **findModel("VS-808");
        SimulatedLine hardware(model.format(), systemClock());
        hardware.add(model, 1);
        SimulatedServer server(hardware);
        QVERIFY(server.listen(0));
        Line line("test", createTransport(server.address(), 9600), *model.codec, systemClock());
        MatrixSwitcher switcher(model, 1, line);
        const auto closer = qScopeGuard([&line] { line.close(); });
        switcher.route(routesOf(8, {5}), {});
        QTRY_COMPARE(switcher.reading(5).confirmed, 8);
    }

    void aBannerAndOldBytesAreNotAnswers()
    {
        Bench bench;
        bench.greeting = "ser2net port 4001\r\n\x40\x87";
        const QSignalSpy moved(bench.switcher.get(), &Device::moved);
        bench.switcher->monitor();
        QTRY_VERIFY(bench.switcher->isRead());
        QCOMPARE(bench.switcher->reading(1).confirmed, 3);
        QVERIFY(moved.isEmpty());
    }

    void returnsAfterADrop()
    {
        Bench bench;
        bench.switcher->monitor();
        QTRY_VERIFY(bench.switcher->isRead());
        bench.closesAtOnce = true;
        bench.clients.last()->abort();
        QTRY_VERIFY(bench.clients.size() > 1);
        QCOMPARE(bench.switcher->state(), Device::State::Offline);
        QVERIFY(bench.switcher->trouble().contains("closed the connection"));
        bench.closesAtOnce = false;
        QTRY_VERIFY(bench.switcher->isRead());
    }

    void aHungConnectionIsReplacedAndNothingResent()
    {
        Bench bench;
        bench.switcher->monitor();
        QTRY_VERIFY(bench.switcher->isRead());
        bench.hung = bench.clients.last();
        bench.switcher->route(routesOf(8, {1}), {});
        QTRY_COMPARE(bench.clients.size(), 2);
        QTRY_VERIFY(bench.switcher->isRead());
        QCOMPARE(bench.hung->state(), QAbstractSocket::UnconnectedState);
        QVERIFY(!bench.heard.contains('\x87'));
    }

    void namesARefusal()
    {
        Bench bench;
        bench.server.close();
        bench.switcher->monitor();
        QTRY_VERIFY(bench.switcher->trouble().contains("refused the connection"));
    }

    void namesTelnet_data()
    {
        QTest::addColumn<QByteArray>("greeting");
        QTest::newRow("first") << QByteArray("\xFF\xFB\x03\xFF\xFB\x01");
        QTest::newRow("after a banner") << QByteArray("Welcome\r\n\xFF\xFD\x03");
    }

    void namesTelnet()
    {
        QFETCH(const QByteArray, greeting);
        Bench bench;
        bench.greeting = greeting;
        bench.switcher->monitor();
        QTRY_VERIFY(bench.switcher->trouble().contains("raw TCP"));
    }
};

RACKPANEL_SUITE(TcpTest)

} // namespace rackpanel::test

#include "tcp_test.moc"
