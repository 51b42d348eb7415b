#include "core/base/text.h"
#include "core/device/detector.h"
#include "core/link/ports.h"
#include "core/platform/pseudo_terminal.h"
#include "core/platform/system_clock.h"
#include "core/sim/simulated_cable.h"
#include "core/sim/simulated_card.h"
#include "core/sim/simulated_line.h"
#include "core/sim/simulated_server.h"
#include "core/sim/simulated_switcher.h"
#include "tests/support/suite.h"

#include <QDir>
#include <QSignalSpy>

namespace rackpanel::test {

class DetectorTest : public QObject
{
    Q_OBJECT

    /// One search. They take seconds each, so all of them run side by side from the start.
    struct Search
    {
        void start(const QString &port)
        {
            detector = std::make_unique<Detector>(port);
            connect(detector.get(), &Detector::progress, detector.get(), [this] { ++steps; });
            connect(detector.get(), &Detector::finished, detector.get(),
                    [this](const QList<DetectedDevice> &devices, const QString &trouble) {
                        QStringList names;
                        for (const DetectedDevice &device : devices)
                            names << device.model->name + (device.isGuess ? "?" : "") + '@'
                                         + num(device.machine);
                        result = names.join(' ') + trouble;
                    });
            detector->start();
        }

        std::unique_ptr<SimulatedLine> hardware;
        std::unique_ptr<SimulatedServer> server;
        std::unique_ptr<PseudoTerminal> terminal = std::move(*PseudoTerminal::create(9600));
        std::unique_ptr<Detector> detector;
        std::optional<QString> result;
        int steps = 0;
        int switched = 0;
    };

    /// In the form of a result, where "?" marks a guess.
    static QStringList chains()
    {
        return {"VS-808?@1",
                "VS-606?@1",
                "VS-808?@1 VS-606?@2 VS-808?@8",
                "VS-1202N@1",
                "VS-1202N@2 VS-1202N@6",
                "BC-2081S@1",
                "BC-2081S@2 BC-2081S@16",
                "K8090@1"};
    }

    void populate(Search &search, QString chain)
    {
        for (const QString &entry : chain.remove('?').split(' ')) {
            const Model &model = **findModel(entry.section('@', 0, 0));
            if (!search.hardware)
                search.hardware = std::make_unique<SimulatedLine>(model.format(), systemClock());
            SimulatedDevice &unit = search.hardware->add(model, entry.section('@', 1).toInt());
            const auto count = [&search] { ++search.switched; };
            connect(&unit, &SimulatedDevice::changed, this, count);
            if (auto *switcher = qobject_cast<SimulatedSwitcher *>(&unit)) {
                switcher->quirks().ignoresBit3 = true;
                connect(switcher, &SimulatedSwitcher::commanded, this, count);
            }
        }
    }

    void startAgainst(const QString &name, const std::function<QByteArray(QByteArray)> &answer)
    {
        Search &search = m_searches[name];
        PseudoTerminal *terminal = search.terminal.get();
        connect(terminal, &PseudoTerminal::received, this,
                [terminal, answer](const QByteArray &bytes) { terminal->write(answer(bytes)); });
        search.start(terminal->path());
    }

    std::map<QString, Search> m_searches;

private slots:
    void initTestCase()
    {
        for (const QString &chain : chains()) {
            Search &serial = m_searches[chain + " serial"];
            populate(serial, chain);
            attachToTerminal(*serial.hardware, *serial.terminal);
            serial.start(serial.terminal->path());

            Search &network = m_searches[chain + " TCP"];
            populate(network, chain);
            network.server = std::make_unique<SimulatedServer>(*network.hardware);
            QVERIFY(network.server->listen(0));
            network.start(network.server->address());
        }
        startAgainst("nothing", [](const QByteArray &) { return QByteArray(); });
        startAgainst("loopback", [](const QByteArray &bytes) { return bytes; });
        startAgainst("garbage", [](const QByteArray &) { return QByteArray("\xF8\xFE"); });
        // Machine 1 is heard only while the last machine is asked for the last time.
        startAgainst("late", [asked = 0](const QByteArray &bytes) mutable {
            return bytes.contains('\x0F') && ++asked == 3 ? QByteArray("\x40\x80") : QByteArray();
        });
        m_searches["sim"].start("sim");
        m_searches["malformed"].start("tcp://127.0.0.1");
        m_searches["missing"].start(QDir::home().filePath("missing"));
    }

    void cleanupTestCase() { m_searches.clear(); }

    void findsWithoutSwitching_data()
    {
        QTest::addColumn<QString>("chain");
        for (const QString &chain : chains()) {
            QTest::newRow(qPrintable(chain + " serial")) << chain;
            QTest::newRow(qPrintable(chain + " TCP")) << chain;
        }
    }

    void findsWithoutSwitching()
    {
        QFETCH(const QString, chain);
        const Search &search = m_searches.at(QTest::currentDataTag());
        QTRY_VERIFY_WITH_TIMEOUT(search.result, 60'000);
        QCOMPARE(*search.result, chain);
        QCOMPARE(search.switched, 0);
    }

    void saysWhyItFoundNothing_data()
    {
        QTest::addColumn<QString>("trouble");
        QTest::addColumn<int>("steps");
        QTest::newRow("nothing") << "Nothing answered" << 4;
        QTest::newRow("loopback") << "Only our own bytes" << 4;
        QTest::newRow("garbage") << "could switch it" << 1;
        QTest::newRow("late") << "could switch it" << 1;
        QTest::newRow("missing") << "does not exist" << 1;
        QTest::newRow("malformed") << "tcp://HOST:PORT" << 0;
        QTest::newRow("sim") << "nothing to detect" << 0;
    }

    void saysWhyItFoundNothing()
    {
        QFETCH(const QString, trouble);
        QFETCH(const int, steps);
        const Search &search = m_searches.at(QTest::currentDataTag());
        QTRY_VERIFY_WITH_TIMEOUT(search.result, 60'000);
        QVERIFY2(search.result->contains(trouble), qPrintable(*search.result));
        QCOMPARE(search.steps, steps);
    }

    void cancellingFreesThePort()
    {
        Search search;
        const QSignalSpy heard(search.terminal.get(), &PseudoTerminal::received);
        search.start(search.terminal->path());
        QTRY_VERIFY(!heard.isEmpty());
        search.detector.reset();
        QCoreApplication::processEvents();
        QVERIFY(!search.result);

        const std::unique_ptr<Transport> next = createTransport(search.terminal->path(), 9600);
        const QSignalSpy opened(next.get(), &Transport::opened);
        next->open();
        QCOMPARE(opened.size(), 1);
    }
};

RACKPANEL_SUITE(DetectorTest)

} // namespace rackpanel::test

#include "detector_test.moc"
