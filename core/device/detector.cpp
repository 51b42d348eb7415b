#include "core/device/detector.h"

#include "core/link/ports.h"
#include "core/platform/system_clock.h"
#include "core/protocol/k8090_codec.h"

#include <QTimer>

namespace rackpanel {
namespace {

/// Finds out whether one machine is there, and which of its protocol's models it is.
class IdentifyJob final : public Job
{
public:
    IdentifyJob(const Codec &codec, int machine, QList<DetectedDevice> &found)
        : m_codec(codec), m_machine(machine), m_found(found)
    {
    }

private:
    void start() override
    {
        m_candidates.clear();
        for (const Model &model : allModels()) {
            if (model.codec == &m_codec)
                m_candidates << &model;
        }
        std::ranges::sort(m_candidates, std::greater(), &Model::outputs);
        // Any frame shows that the machine is there; the pause lets the rest of its answer pass.
        const auto anything = [](QByteArrayView) { return Match::Perhaps; };
        send({.frame = m_codec.heartbeat(m_machine),
              .match = anything,
              .replyFrames = 2,
              .attempts = 3,
              .quiet = m_codec.format().wireTime(6)},
             [this](bool answered) { answered ? narrow() : finish(); });
    }

    void narrow(bool isGuess = false)
    {
        const Model *largest = m_candidates.takeFirst();
        if (m_candidates.isEmpty()) {
            settle(largest, isGuess);
            return;
        }
        const SwitcherCodec &codec = largest->switcherCodec();
        const auto lastOutput = [&codec, largest](QByteArrayView frame) {
            return codec.decode(frame)->output == largest->outputs ? Match::Yes : Match::No;
        };
        send({.frame = codec.encode({.kind = SwitcherMessage::Kind::QueryRoute,
                                     .machine = m_machine,
                                     .output = largest->outputs}),
              .match = lastOutput,
              .attempts = 2},
             [this, largest](bool answered) { answered ? settle(largest, true) : narrow(true); });
    }

    void settle(const Model *model, bool isGuess)
    {
        m_found.append({model, m_machine, isGuess});
        finish();
    }

    const Codec &m_codec;
    int m_machine;
    QList<DetectedDevice> &m_found;
    QList<const Model *> m_candidates;
};

} // namespace

Detector::Detector(QString port, QObject *parent) : QObject(parent), m_port(std::move(port))
{
    // A serial server keeps its own baud rate, so a VS-1202N behind one would take the VS-808's
    // query for a route, while its own query is harmless. On a serial port it is the reverse.
    if (portKind(m_port) == PortKind::Tcp)
        m_order = {&bc2081Codec(), &vs1202Codec(), &vs808Codec(), &k8090::codec()};
    else
        m_order = {&bc2081Codec(), &vs808Codec(), &vs1202Codec(), &k8090::codec()};
}

Detector::~Detector()
{
    m_line.reset();
}

void Detector::start()
{
    QTimer::singleShot(0, this, [this] {
        const auto isCard = [this](const PortInfo &info) {
            return info.isK8090 && samePort(info.node, m_port);
        };
        if (const Result<> checked = checkPort(m_port); !checked) {
            finish(checked.error().text);
        } else if (portKind(m_port) == PortKind::Simulated) {
            finish(tr("There is nothing to detect on a simulated port: it has whatever model you "
                      "choose."));
        } else if (std::ranges::any_of(availablePorts(), isCard)) {
            m_found = {{*findModel("K8090")}};
            finish({});
        } else {
            tryNextProtocol();
        }
    });
}

void Detector::tryNextProtocol()
{
    m_line.reset();
    const Codec &codec = *m_order.at(m_step);
    QStringList names;
    for (const Model &model : allModels()) {
        if (model.codec == &codec)
            names << model.name;
    }
    emit progress(m_step++, static_cast<int>(m_order.size()),
                  tr("Looking for a %1…").arg(names.join(tr(" or "))));

    m_line = std::make_unique<Line>(m_port, createTransport(m_port, codec.format().baud), codec,
                                    systemClock());
    connect(m_line.get(), &Line::traffic, this, &Detector::traffic);
    connect(m_line.get(), &Line::traffic, this, [this](const Traffic &entry) {
        // Text from a serial server is no sign of a device; every frame has a byte that is not
        // text.
        const auto notText = [](char byte) { return (byte & 0x80) != 0; };
        m_heardSomething |=
            entry.kind == Traffic::Kind::Discarded && std::ranges::any_of(entry.bytes, notText);
        // A frame counts even if it came too late to be matched.
        m_heardSomething |= entry.kind == Traffic::Kind::Received;
        m_sawEcho |= entry.kind == Traffic::Kind::Echo;
    });
    const Done each = whenAll(codec.format().machines, [this](const Outcome &outcome) {
        // Deferred, because judge() destroys the line that is calling this.
        QTimer::singleShot(0, this, [this, outcome] { judge(outcome); });
    });
    for (int machine = 1; machine <= codec.format().machines; ++machine)
        m_line->submit(std::make_unique<IdentifyJob>(codec, machine, m_found),
                       {.machine = machine, .priority = Priority::Read, .done = each});
}

void Detector::judge(const Outcome &outcome)
{
    if (!outcome.confirmed() || !m_found.isEmpty())
        finish(outcome.text);
    else if (m_heardSomething)
        finish(tr("Something on %1 answers, but not in a way that could be read. The search "
                  "stopped, because going on could switch it. Check the cable and try again, or "
                  "choose the model yourself.")
                   .arg(m_port));
    else if (m_step < m_order.size())
        tryNextProtocol();
    else if (m_sawEcho)
        finish(
            tr("Only our own bytes came back on %1. Check for a loopback plug or a miswired cable.")
                .arg(m_port));
    else
        finish(tr("Nothing answered on %1. Check the device's power and the cable.").arg(m_port));
}

void Detector::finish(const QString &trouble)
{
    m_line.reset();
    std::ranges::sort(m_found, {}, &DetectedDevice::machine);
    emit finished(m_found, trouble);
}

} // namespace rackpanel
