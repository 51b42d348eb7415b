#include "core/device/matrix_switcher.h"
#include "core/device/relay_card.h"
#include "core/sim/simulated_card.h"
#include "core/sim/simulated_switcher.h"
#include "tests/support/faulty_transport.h"
#include "tests/support/manual_clock.h"
#include "tests/support/suite.h"
#include "tests/support/test_models.h"

#include <set>

namespace rackpanel::test {

/// Random commands, presses and faults on simulated time. RACKPANEL_SEEDS sets how many seeds run,
/// and RACKPANEL_TRACE prints the traffic.
class RandomFaultsTest : public QObject
{
    Q_OBJECT

    struct World
    {
        World(const QStringList &models, quint32 seed)
            : random(seed),
              first(modelOf(models.first())),
              hardware(first.format(), clock),
              cable(new FaultyTransport(hardware, clock, seed + 1)),
              line("test", std::unique_ptr<Transport>(cable), *first.codec, clock,
                   first.format().baud)
        {
            cable->setEchoes(seed % 3 == 0);
            if (qEnvironmentVariableIsSet("RACKPANEL_TRACE")) {
                connect(&line, &Line::traffic, &line, [this](const Traffic &entry) {
                    qInfo().noquote() << (clock.now() - 1h) / 1ms << entry.toText();
                });
            }
        }
        ~World() { line.close(); }
        Q_DISABLE_COPY_MOVE(World)

        int upTo(int count) { return 1 + random.bounded(count); }
        CommandOptions order()
        {
            endings << 0;
            return {.done = [this, index = endings.size() - 1](const Outcome &outcome) {
                ++endings[index];
                confirmations += outcome.confirmed() ? 1 : 0;
                unexplained += !outcome.confirmed() && outcome.text.isEmpty() ? 1 : 0;
            }};
        }

        void run(const std::function<void()> &act)
        {
            for (const auto &device : devices)
                device->monitor();
            for (int step = 0; step < 150; ++step) {
                if (step % 25 == 0)
                    cable->setFaultRate(0.1 * random.bounded(4));
                const int event = random.bounded(100);
                SimulatedDevice &unit =
                    *hardware.device(devices.at(random.bounded(int(devices.size())))->machine());
                if (event < 12)
                    cable->setPresent(event > 0);
                else if (event < 36)
                    unit.setPlugged(event > 13);
                act();
                clock.advance(1ms * random.bounded(random.bounded(2) == 0 ? 10 : 600));
            }
            cable->setFaultRate(0);
            cable->setPresent(true);
            for (SimulatedDevice *unit : hardware.devices())
                unit->setPlugged(true);
            // Long enough for the queue, every timer and a poll that reads everything.
            clock.advanceUntil([this] { return !endings.contains(0); }, 120s);
            clock.advance(first.isSwitcher() && !first.speaks2000Or3000() ? 6s : 40s);
        }

        ManualClock clock;
        QRandomGenerator random;
        const Model &first;
        SimulatedLine hardware;
        FaultyTransport *cable;
        Line line;
        std::vector<std::unique_ptr<Device>> devices;
        QList<int> endings;
        int confirmations = 0;
        int unexplained = 0;
    };

    static int seeds() { return std::max(qEnvironmentVariableIntValue("RACKPANEL_SEEDS"), 4); }

    static void verifyAtRest(const World &world)
    {
        QCOMPARE(world.endings, QList<int>(world.endings.size(), 1));
        QCOMPARE(world.unexplained, 0);
        QVERIFY(world.confirmations > 0);
        for (const auto &device : world.devices) {
            QVERIFY(device->isOnline() && device->isRead());
            QVERIFY(!device->hasCommands());
        }
    }

    /// These move by command only. A timer or a button can hide a movement of the others.
    static constexpr ChannelSet steadyRelays{1, 2, 3, 4};

    /// What may have been asked of a card.
    struct Requests
    {
        QMap<int, int> moves;
        QMap<int, std::set<std::chrono::seconds>> delays;
        QMap<int, std::set<ButtonMode>> modes;
        int falseConfirmations = 0;
    };

    static void actOnCard(World &world, RelayCard &card, SimulatedCard &unit, Requests &asked)
    {
        const int number = world.upTo(8);
        ChannelSet relays{number, world.upTo(8)};
        const std::chrono::seconds time(world.upTo(4));
        const int choice = world.random.bounded(40);
        if (choice < 10) {
            CommandOptions order = world.order();
            order.done = [&, relays, on = choice < 5, done = order.done](const Outcome &outcome) {
                const ChannelSet wrong = on ? relays - unit.relaysOn() : relays & unit.relaysOn();
                asked.falseConfirmations +=
                    outcome.confirmed() && !(wrong & steadyRelays).isEmpty() ? 1 : 0;
                done(outcome);
            };
            card.switchRelays(relays, choice < 5, order);
        } else if (choice < 20) {
            card.toggle(relays, world.order());
        } else if (choice < 24) {
            relays = relays - steadyRelays;
            card.startTimer(relays, choice < 22 ? std::optional(time) : std::nullopt,
                            world.order());
        } else if (choice == 24) {
            relays = k8090::allRelays;
            card.factoryReset(world.order());
        } else {
            relays = {};
        }
        for (const int relay : relays.numbers())
            ++asked.moves[relay];

        if (choice >= 25 && choice < 28) {
            asked.delays[number].insert(time);
            card.storeDelay({number}, time, world.order());
        } else if (choice >= 28 && choice < 31) {
            const ButtonMode mode = allButtonModes.at(world.random.bounded(4));
            asked.modes[number].insert(mode);
            card.storeButtonModes({{number, mode}}, world.order());
        } else if (choice >= 31) {
            unit.setButton(6 + world.upTo(2), choice % 2 == 0);
        }
    }

private slots:
    void switchers_data()
    {
        QTest::addColumn<QStringList>("models");
        QTest::addColumn<int>("seed");
        for (const QString chain : {"VS-808 VS-606", "VS-1202N VS-1202N", "BC-2081S BC-2081S"}) {
            for (int seed = 1; seed <= seeds(); ++seed)
                QTest::addRow("%s %d", qPrintable(chain), seed) << chain.split(' ') << seed;
        }
    }

    void switchers()
    {
        QFETCH(const QStringList, models);
        QFETCH(const int, seed);
        std::set<std::array<int, 3>> asked;
        int unasked = 0;
        World world(models, seed);
        QList<MatrixSwitcher *> switchers;
        QList<SimulatedSwitcher *> units;
        for (int machine = 1; machine <= models.size(); ++machine) {
            const Model &model = **findModel(models.at(machine - 1));
            units << qobject_cast<SimulatedSwitcher *>(&world.hardware.add(model, machine));
            units.last()->quirks() = {.announcesPresses = seed % 2 == 0,
                                      .refusesOff = machine == 2};
            connect(units.last(), &SimulatedSwitcher::commanded, this,
                    [&, machine](int input, int output) {
                        unasked += asked.contains({machine, input, output}) ? 0 : 1;
                    });
            switchers << new MatrixSwitcher(model, machine, world.line);
            world.devices.emplace_back(switchers.last());
        }

        world.run([&] {
            const auto index = world.random.bounded(switchers.size());
            MatrixSwitcher &switcher = *switchers.at(index);
            const int input = world.random.bounded(switcher.model().inputs + 1);
            const int output = world.upTo(switcher.model().outputs);
            const int choice = world.random.bounded(10);
            if (choice < 2) {
                units.at(index)->press(input, output);
            } else if (choice == 2) {
                switcher.read(Device::Depth::Everything, world.order().done);
            } else {
                const ChannelSet outputs = choice == 3 && switcher.routesAll()
                                               ? ChannelSet::upTo(switcher.model().outputs)
                                               : ChannelSet{output};
                for (const int each : outputs.numbers())
                    asked.insert({switcher.machine(), input, each});
                switcher.route(routesOf(input, outputs), world.order());
            }
        });

        verifyAtRest(world);
        QCOMPARE(unasked, 0);
        for (const MatrixSwitcher *switcher : switchers) {
            for (int output = 1; output <= switcher->model().outputs; ++output)
                QCOMPARE(switcher->reading(output).confirmed.value_or(-1),
                         units.at(switcher->machine() - 1)->route(output));
        }
    }

    void families_data()
    {
        QTest::addColumn<QStringList>("models");
        QTest::addColumn<int>("seed");
        for (const QString units :
             {"Protocol 2000,size=6x5|Protocol 2000,size=6x5,level=audio|VS-88H", "VS-44HN",
              "VP-88K|VP-88K,level=audio", "VS-88H2", "VS-42UHD", "VSM-4x4A", "VP-440"}) {
            for (int seed = 1; seed <= seeds(); ++seed)
                QTest::addRow("%s %d", qPrintable(units), seed) << units.split('|') << seed;
        }
    }

    void families()
    {
        QFETCH(const QStringList, models);
        QFETCH(const int, seed);
        using Lists = SimulatedSwitcher::Quirks::Lists;
        std::set<std::tuple<int, Level, int, int>> asked;
        int unasked = 0;
        World world(models, seed);
        QList<MatrixSwitcher *> switchers;
        const auto unitOf = [&world](const Device &device) {
            return qobject_cast<SimulatedSwitcher *>(world.hardware.device(device.machine()));
        };
        for (int machine = 0; const QString &spec : models) {
            const Model &model = modelOf(spec);
            machine += model.level == Level::Video ? 1 : 0;
            world.hardware.add(model, machine);
            switchers << new MatrixSwitcher(model, machine, world.line);
            world.devices.emplace_back(switchers.last());
            SimulatedSwitcher *unit = unitOf(*switchers.last());
            unit->quirks().announcesPresses = seed % 2 == 0;
            unit->quirks().audioFollowsVideo = model.mayHaveAudio && seed % 3 == 1;
            unit->quirks().withholdsErrors = seed % 5 == 4;
            unit->quirks().lists = static_cast<Lists>(seed % 4);
            connect(unit, &SimulatedSwitcher::commanded, this,
                    [&, machine](int input, int output, Level level) {
                        unasked += asked.contains({machine, level, input, output}) ? 0 : 1;
                    });
        }

        world.run([&] {
            MatrixSwitcher &switcher = *switchers.at(world.random.bounded(switchers.size()));
            const Model &model = switcher.model();
            const auto anyInput = [&] {
                return model.hasOff() ? world.random.bounded(model.inputs + 1)
                                      : world.upTo(model.inputs);
            };
            const int choice = world.random.bounded(12);
            if (choice < 2) {
                unitOf(switcher)->press(anyInput(), world.upTo(model.outputs), model.level);
            } else if (choice == 2) {
                unitOf(switcher)->setSignal(world.upTo(model.inputs), world.upTo(2) == 1);
            } else if (choice == 3) {
                switcher.read(Device::Depth::State, world.order().done);
            } else {
                QMap<int, int> routes;
                const int common = anyInput();
                for (int output = 1; choice == 4 && switcher.routesAll() && output <= model.outputs;
                     ++output)
                    routes[output] = common;
                for (int left = routes.isEmpty() ? world.upTo(switcher.routesPerCommand()) : 0;
                     left > 0; --left)
                    routes[world.upTo(model.outputs)] = anyInput();
                for (const auto &[output, input] : routes.asKeyValueRange())
                    asked.insert({switcher.machine(), model.level, input, output});
                switcher.route(routes, world.order());
            }
        });

        verifyAtRest(world);
        QCOMPARE(unasked, 0);
        for (const MatrixSwitcher *switcher : switchers) {
            for (int output = 1; output <= switcher->model().outputs; ++output)
                QCOMPARE(switcher->reading(output).confirmed.value_or(-1),
                         unitOf(*switcher)->route(output, switcher->model().level));
            for (const auto &[input, isPresent] : QMap(switcher->inputSignals()).toStdMap())
                QCOMPARE(isPresent, unitOf(*switcher)->hasSignal(input));
        }
    }

    void card_data()
    {
        QTest::addColumn<int>("seed");
        for (int seed = 1; seed <= 3 * seeds(); ++seed)
            QTest::addRow("%d", seed) << seed;
    }

    void card()
    {
        QFETCH(const int, seed);
        Requests asked;
        QStringList unasked;
        World world({"K8090"}, seed);
        auto &unit = dynamic_cast<SimulatedCard &>(world.hardware.add(world.first, 1));
        auto *card = new RelayCard(world.first, world.line);
        world.devices.emplace_back(card);

        // Each request is good for one movement at most, and none outlasts an empty queue.
        connect(&unit, &SimulatedCard::commanded, this, [&](ChannelSet moved) {
            for (const int relay : moved.numbers()) {
                if (--asked.moves[relay] < 0 && steadyRelays.contains(relay))
                    unasked << QString("relay %1 moved").arg(relay);
            }
        });
        connect(&unit, &SimulatedDevice::changed, this, [&] {
            for (const int number : k8090::allRelays.numbers()) {
                if (unit.delay(number) != 5s && !asked.delays[number].contains(unit.delay(number)))
                    unasked << QString("delay %1 stored").arg(number);
                const ButtonMode mode = unit.buttonMode(number);
                if (mode != ButtonMode::Toggle && !asked.modes[number].contains(mode))
                    unasked << QString("mode %1 stored").arg(number);
            }
        });
        world.run([&] {
            if (!card->hasCommands() && card->isOnline())
                asked.moves.clear();
            actOnCard(world, *card, unit, asked);
        });

        verifyAtRest(world);
        QCOMPARE(unasked.join(", "), "");
        QCOMPARE(asked.falseConfirmations, 0);
        QCOMPARE(card->runningTimers().bits(), unit.runningTimers().bits());
        for (const int number : k8090::allRelays.numbers()) {
            QCOMPARE(card->reading(number).confirmed.value_or(-1),
                     unit.relaysOn().contains(number) ? 1 : 0);
            QCOMPARE(card->delay(number), unit.delay(number));
            QCOMPARE(card->buttonMode(number), unit.buttonMode(number));
        }
    }
};

RACKPANEL_SUITE(RandomFaultsTest)

} // namespace rackpanel::test

#include "random_faults_test.moc"
