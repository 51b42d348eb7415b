#include "core/device/matrix_switcher.h"
#include "core/device/relay_card.h"
#include "core/sim/simulated_cable.h"
#include "core/sim/simulated_switcher.h"
#include "tests/support/manual_clock.h"
#include "tests/support/scratch.h"
#include "tests/support/scripted_rig.h"
#include "tests/support/suite.h"
#include "tests/support/test_models.h"

namespace rackpanel::test {

/// A link that is set up for one protocol, with a device of another at its end.
class CrossTalkTest : public QObject
{
    Q_OBJECT

    /// The host's end of a cable, at a speed of its own.
    class Port final : public Transport
    {
    public:
        Port(SimulatedLine &far, int baud, bool isServer)
            : m_far(far), m_baud(baud), m_isServer(isServer)
        {
            connect(&far, &Transport::received, this, [this](const QByteArray &bytes) {
                emit received(heardAtBaud(bytes, m_far.format().baud, m_baud));
            });
        }
        void open() override { emit opened(); }
        void close() override {}
        bool isNetwork() const override { return m_isServer; }
        void setBaud(int baud) override { m_baud = m_isServer ? m_baud : baud; }
        void write(const QByteArray &bytes) override
        {
            m_far.write(heardAtBaud(bytes, m_baud, m_far.format().baud));
        }

    private:
        SimulatedLine &m_far;
        int m_baud;
        bool m_isServer;
    };

private slots:
    void theWrongDeviceIsNotSwitched_data()
    {
        QTest::addColumn<QString>("expected");
        QTest::addColumn<QString>("actual");
        QTest::addColumn<bool>("isServer");
        const QStringList models{"VS-808", "VS-1202N",  "BC-2081S",
                                 "K8090",  "VS-808xl",  "VS-808xl,level=audio",
                                 "VP-88K", "VS-211UHD", "SWT3-41-H"};
        for (const QString &expected : models) {
            for (const QString &actual : models) {
                const LineFormat host = modelOf(expected).format();
                const LineFormat unit = modelOf(actual).format();
                if (host.protocol != unit.protocol || host.baud != unit.baud)
                    QTest::addRow("%s on %s", qPrintable(expected), qPrintable(actual))
                        << expected << actual << false;
                if (host.protocol != unit.protocol)
                    QTest::addRow("%s on %s, server", qPrintable(expected), qPrintable(actual))
                        << expected << actual << true;
            }
        }
    }

    void theWrongDeviceIsNotSwitched()
    {
        QFETCH(const QString, expected);
        QFETCH(const QString, actual);
        QFETCH(const bool, isServer);
        const Model &model = modelOf(expected);
        // A serial server delivers at the unit's own speed.
        const int baud = modelOf(isServer ? actual : expected).format().baud;
        ManualClock clock;
        SimulatedLine hardware(modelOf(actual).format(), clock);
        int switched = 0;
        for (int machine = 1; machine <= hardware.format().machines; ++machine) {
            SimulatedDevice &unit = hardware.add(modelOf(actual), machine);
            connect(&unit, &SimulatedDevice::changed, this, [&switched] { ++switched; });
            if (const auto *switcher = qobject_cast<SimulatedSwitcher *>(&unit))
                connect(switcher, &SimulatedSwitcher::commanded, this, [&switched] { ++switched; });
        }
        Line line("test", std::make_unique<Port>(hardware, baud, isServer), *model.codec, clock,
                  model.format().baud);
        std::vector<std::unique_ptr<Device>> devices;
        for (int machine = 1; machine <= model.format().machines; ++machine) {
            if (model.isSwitcher())
                devices.push_back(std::make_unique<MatrixSwitcher>(model, machine, line));
            else
                devices.push_back(std::make_unique<RelayCard>(model, line));
            if (auto *switcher = qobject_cast<MatrixSwitcher *>(devices.back().get()))
                switcher->route({{1, 2}}, {});
            devices.back()->monitor();
        }
        clock.advance(5s);
        const bool isAnyRead = std::ranges::any_of(devices, &Device::isRead);
        line.close();
        QCOMPARE(switched, 0);
        QVERIFY(!isAnyRead);
    }

    void theGuardNamesWhatAnswers_data()
    {
        QTest::addColumn<QString>("model");
        QTest::addColumn<QByteArray>("answer");
        QTest::addColumn<QString>("name");
        const QByteArray p2000 = QByteArray::fromHex("41 84 83 81");
        const QByteArray p3000 = "~01@ERR 001\r\n";
        for (const char *model : {"VS-808", "VS-1202N", "BC-2081S", "K8090", "VP-88K"})
            QTest::addRow("%s, 2000", model) << model << p2000 << "a Protocol 2000 switcher";
        for (const char *model : {"VS-808", "VS-1202N", "BC-2081S", "K8090", "VS-88H"})
            QTest::addRow("%s, 3000", model) << model << p3000 << "a Protocol 3000 switcher";
        for (const char *model : {"VS-88H", "VP-88K"}) {
            QTest::addRow("%s, BC-2081S", model)
                << model << QByteArray::fromHex("45 82") << "a BC-2081S";
            QTest::addRow("%s, VS-808", model)
                << model << QByteArray::fromHex("40 81 82") << "a VS-808";
            QTest::addRow("%s, VS-1202N", model)
                << model << QByteArray::fromHex("38 A3") << "a VS-1202N";
        }
    }

    void theGuardNamesWhatAnswers()
    {
        QFETCH(const QString, model);
        QFETCH(const QByteArray, answer);
        QFETCH(const QString, name);
        ScriptedRig rig(model);
        rig.wire->isText = false;
        rig.wire->silent = true;
        Device &device = rig.model.isSwitcher()
                             ? static_cast<Device &>(rig.addUnscripted(rig.model))
                             : rig.addCard();
        device.monitor();
        for (int count = 1; count <= 5; ++count)
            rig.wire->say(answer.toHex(), 100ms * count);
        rig.clock.advance(1s);
        QVERIFY(rig.line.isHalted());
        VERIFY_HAS(device.trouble(), name);
    }

    void theStartOfAProtocol2000FrameIsNotShown()
    {
        ScriptedRig rig("VS-808");
        MatrixSwitcher &switcher = rig.addUnscripted(rig.model, 2);
        switcher.monitor();
        rig.wire->say("41 84 83");
        rig.wire->say("81", 1ms);
        rig.clock.advance(2ms);
        QCOMPARE(switcher.reading(4), Reading{});
    }
};

RACKPANEL_SUITE(CrossTalkTest)

} // namespace rackpanel::test

#include "cross_talk_test.moc"
