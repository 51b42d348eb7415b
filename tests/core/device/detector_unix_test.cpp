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
#include "tests/support/test_models.h"

#include <QDir>
#include <QRegularExpression>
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
                            names << device.model->fullName() + (device.isGuess ? "?" : "") + '@'
                                         + num(device.machine)
                                         + (device.baud ? '/' + num(*device.baud) : "");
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
                "BC-2081S@2 BC-2081S@6 BC-2081S@16",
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

    struct FamilyCase
    {
        QString name;
        QString model;
        SimulatedSwitcher::Quirks quirks;
        /// The whole result over a serial port, or a part of the trouble.
        QString result;
        QList<int> machines{1};
    };

    static QList<FamilyCase> familyCases()
    {
        return {
            {"HN", "VS-44HN", {.pause = 200ms}, "VS-44HN?@1/9600"},
            {"HN in 3000",
             "VS-44HN,protocol=3000",
             {.pause = 200ms},
             "VS-44HN, Protocol 3000@1/9600"},
            {"suffix only", "VS-162AV", {}, "VS-162AV?@1/9600 VS-162AV, audio?@1/9600"},
            {"chain", "VS-88H", {}, "VS-88H?@2/9600 VS-88H?@16/9600", {2, 16}},
            {"any 2000",
             "Protocol 2000,size=32x20",
             {},
             "Protocol 2000, 32x20@1/9600 Protocol 2000, 32x20, audio@1/9600"},
            {"shy 2000",
             "VS-66HDCP",
             {.isNameless = true, .withholdsErrors = true},
             "Protocol 2000, 6x6?@1/9600"},
            {"known 3000",
             "VS-88H2A",
             {.pause = 100ms},
             "VS-88H2A@1/115200 VS-88H2A, audio@1/115200"},
            {"slow 3000", "VS-211UHD", {}, "VS-211UHD@1/9600"},
            {"any 3000",
             "Protocol 3000,size=64x48",
             {},
             "Protocol 3000, 64x48@1/115200 Protocol 3000, 64x48, audio@1/115200"},
            {"counted",
             "SWT3-41-H",
             {.reportsSignals = true, .isNameless = true},
             "Protocol 3000, 4x1, route?@1/115200"},
            {"scaler", "VP-440", {.isNameless = true}, "Protocol 3000, 1x1, route12?@1/9600"},
            {"login", "VS-88H2", {.demandsLogin = true}, "demands a login"},
            {"X-ROUTE", "Protocol 3000,size=4x4", {.hasOnlyXRoute = true}, "routes with X-ROUTE"}};
    }

    void populate(Search &search, const FamilyCase &unit)
    {
        search.hardware =
            std::make_unique<SimulatedLine>(modelOf(unit.model).format(), systemClock());
        for (const int machine : unit.machines) {
            auto &switcher = dynamic_cast<SimulatedSwitcher &>(
                search.hardware->add(modelOf(unit.model), machine));
            switcher.quirks() = unit.quirks;
            connect(&switcher, &SimulatedSwitcher::commanded, this,
                    [&search] { ++search.switched; });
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
        const auto startBoth = [this](const QString &name, const auto &units) {
            Search &serial = m_searches[name + " serial"];
            populate(serial, units);
            attachToTerminal(*serial.hardware, *serial.terminal);
            serial.start(serial.terminal->path());

            Search &network = m_searches[name + " TCP"];
            populate(network, units);
            network.server = std::make_unique<SimulatedServer>(*network.hardware);
            QVERIFY(network.server->listen(0));
            network.start(network.server->address());
        };
        for (const QString &chain : chains())
            startBoth(chain, chain);
        for (const FamilyCase &unit : familyCases())
            startBoth(unit.name, unit);
        // A press announces itself with what starts like a BC-2081S's answer.
        startAgainst("disguised", [](const QByteArray &bytes) {
            return bytes.startsWith("\x01\xA0") ? QByteArray("\x41\x84\x83\x81") : QByteArray();
        });
        startAgainst("nothing", [](const QByteArray &) { return QByteArray(); });
        startAgainst("loopback", [](const QByteArray &bytes) { return bytes; });
        startAgainst("garbage", [](const QByteArray &) { return QByteArray("\xF8\xFE"); });
        // Machine 1 is heard only while the last machine is asked for the last time.
        startAgainst("late", [asked = 0](const QByteArray &bytes) mutable {
            return bytes.contains('\x0F') && ++asked == 3 ? QByteArray("\x40\x80") : QByteArray();
        });
        // As after a freeze, the answer is waiting at the port when the last query times out.
        startAgainst("unread", [](const QByteArray &) { return QByteArray(); });
        const Search &unread = m_searches["unread"];
        connect(unread.detector.get(), &Detector::traffic, this,
                [&unread, timeouts = 0](const Traffic &entry) mutable {
                    if (entry.kind == Traffic::Kind::TimedOut && entry.bytes.contains('\x0F')
                        && ++timeouts == 3)
                        unread.terminal->write("\x40\x80");
                });
        startAgainst("busy at first", [asked = 0](const QByteArray &bytes) mutable {
            if (bytes == "#VID? 1\r")
                return QByteArray(++asked == 1 ? "~01@ERR 006\r\n" : "~01@VID 1>1\r\n");
            return QByteArray("~01@ERR 002\r\n");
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

    void findsALaterModelWithoutSwitching_data()
    {
        QTest::addColumn<QString>("result");
        QTest::newRow("busy at first") << "Protocol 3000, 1x1?@1/115200";
        static const QRegularExpression baud("/[0-9]+");
        for (const FamilyCase &unit : familyCases()) {
            QTest::newRow(qPrintable(unit.name + " serial")) << unit.result;
            QTest::newRow(qPrintable(unit.name + " TCP")) << QString(unit.result).remove(baud);
        }
    }

    void findsALaterModelWithoutSwitching()
    {
        QFETCH(const QString, result);
        const Search &search = m_searches.at(QTest::currentDataTag());
        QTRY_VERIFY_WITH_TIMEOUT(search.result, 60'000);
        QVERIFY2(result.contains('@') ? search.result == result : search.result->contains(result),
                 qPrintable(*search.result));
        QCOMPARE(search.switched, 0);
    }

    void saysWhyItFoundNothing_data()
    {
        QTest::addColumn<QString>("trouble");
        QTest::addColumn<int>("steps");
        QTest::newRow("nothing") << "Nothing answered" << 7;
        QTest::newRow("loopback") << "Only our own bytes" << 7;
        QTest::newRow("garbage") << "could switch it" << 1;
        QTest::newRow("late") << "could switch it" << 2;
        QTest::newRow("unread") << "could switch it" << 2;
        QTest::newRow("disguised") << "could switch it" << 3;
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

#include "detector_unix_test.moc"
