#include "core/device/detector.h"

#include "core/link/ports.h"
#include "core/platform/system_clock.h"
#include "core/protocol/k8090_codec.h"
#include "core/protocol/protocol3000_codec.h"

#include <QTimer>

namespace rackpanel {
namespace {

/// How long the port is still read after a protocol's last query has ended. After a freeze, a query
/// can time out while its answer waits at the port. Missing that answer would send the next
/// protocol's queries, which could switch the device.
constexpr std::chrono::milliseconds lastReadTime = 50ms;

/// What suits the slowest model.
Duration longestPause()
{
    return std::ranges::max(allModels(), {}, &Model::pause).pause;
}

} // namespace

Detector::Detector(QString port, Scope scope, QObject *parent)
    : QObject(parent),
      m_port(std::move(port)),
      m_leavesOut(scope == Scope::Usual && isKramerTcpPort(m_port))
{
    const auto step = [](const Codec &codec) { return Step{&codec, codec.format().baud}; };
    const Step p2000 = step(protocol2000Codec());
    const Step p3000 = step(protocol3000Dialects().front());
    const Step bc2081 = step(bc2081Codec());
    const Step vs808 = step(vs808Codec());
    const Step vs1202 = step(vs1202Codec());
    const Step card = step(k8090::codec());
    // A serial server keeps its own baud rate, so a VS-1202N behind one would take the VS-808's
    // query for a route, while its own query is harmless. On a serial port it is the reverse.
    if (m_leavesOut)
        m_order = {p3000, p2000};
    else if (portKind(m_port) == PortKind::Tcp)
        m_order = {p3000, bc2081, vs1202, vs808, p2000, card};
    else
        m_order = {p3000, bc2081, vs808, p2000, {p3000.codec, 9600}, vs1202, card};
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
            m_findings.devices = {{*findModel("K8090")}};
            finish({});
        } else {
            tryNextProtocol();
        }
    });
}

void Detector::tryNextProtocol()
{
    m_line.reset();
    m_received.clear();
    const auto [codec, baud] = m_order.at(m_step);
    const Protocol protocol = codec->format().protocol;
    emit progress(m_step++, static_cast<int>(m_order.size()),
                  tr("Looking for a %1…").arg(devicesText(protocol)));

    std::unique_ptr<Transport> transport = createTransport(m_port, baud);
    connect(transport.get(), &Transport::received, this, &Detector::onBytes);
    m_line = std::make_unique<Line>(m_port, std::move(transport), *codec, systemClock(), baud);
    connect(m_line.get(), &Line::traffic, this, &Detector::traffic);
    connect(m_line.get(), &Line::traffic, this, [this](const Traffic &entry) {
        // Text from a serial server is no sign of a device; every binary frame has a byte that is
        // not text.
        const auto notText = [](char byte) { return (byte & 0x80) != 0; };
        m_heardSomething |=
            entry.kind == Traffic::Kind::Discarded && std::ranges::any_of(entry.bytes, notText);
        // A frame counts even if it came too late to be matched.
        m_heardSomething |= entry.kind == Traffic::Kind::Received;
        m_sawEcho |= entry.kind == Traffic::Kind::Echo;
    });
    const bool is2000Or3000 = protocol == Protocol::Kramer2000 || protocol == Protocol::Kramer3000;
    if (is2000Or3000)
        m_line->requirePause(this, longestPause());
    const Done each = whenAll(codec->format().machines, [this](const Outcome &outcome) {
        // Never a direct call, because judge() destroys the line that is calling this.
        QTimer::singleShot(lastReadTime, this, [this, outcome] { judge(outcome); });
    });
    for (int machine = 1; machine <= codec->format().machines; ++machine)
        m_line->submit(!is2000Or3000 ? identifyFixedModel(*codec, machine, m_findings)
                       : protocol == Protocol::Kramer2000
                           ? identifyProtocol2000(*m_line, machine, m_findings)
                           : identifyProtocol3000(m_findings),
                       {.machine = machine, .priority = Priority::Read, .done = each});
}

void Detector::onBytes(const QByteArray &bytes)
{
    constexpr qsizetype kept = 256;
    m_received = (m_received + bytes).right(kept);
    const Step current = m_order.at(m_step - 1);
    if (m_isRecognised || m_line->state() != Line::State::Open)
        return;
    // Such an answer can be drawn by any probe, and its start can pass for an older model's.
    for (const Codec *codec : std::initializer_list<const Codec *>{&protocol3000Dialects().front(),
                                                                   &protocol2000Codec()}) {
        if (answersInARow(*codec, m_received) == 0 || current.codec == &k8090::codec())
            continue;
        m_isRecognised = true;
        if (codec != current.codec) {
            m_order.resize(m_step);
            m_order.append({codec, current.baud});
            m_isRedirected = true;
            // Queued, since the transport is still delivering.
            QMetaObject::invokeMethod(m_line.get(), &Line::close, Qt::QueuedConnection);
        }
        return;
    }
}

void Detector::judge(const Outcome &outcome)
{
    if (std::exchange(m_isRedirected, false)) {
        m_findings = {};
        m_heardSomething = true;
        tryNextProtocol();
    } else if (!outcome.confirmed()) {
        finish(outcome.text);
    } else if (!m_findings.devices.isEmpty() || !m_findings.trouble.isEmpty()) {
        finish(m_findings.trouble);
    } else if (m_heardSomething) {
        finish(tr("Something on %1 answers, but not in a way that could be read. The search "
                  "stopped, because going on could switch it. Check the cable and try again, or "
                  "choose the model yourself.")
                   .arg(m_port));
    } else if (m_step < m_order.size()) {
        tryNextProtocol();
    } else {
        finish(silenceText());
    }
}

QString Detector::silenceText() const
{
    if (m_sawEcho)
        return tr("Only our own bytes came back on %1. Check for a loopback plug or a miswired "
                  "cable.")
            .arg(m_port);
    if (m_leavesOut)
        return tr("Nothing answered on %1 in Protocol 2000 or 3000. A unit that has only UDP is "
                  "not supported. If this is a serial server, search for all models, as "
                  "rackctl detect --all does.")
            .arg(m_port);
    return tr("Nothing answered on %1. Check the device's power and the cable.").arg(m_port);
}

void Detector::finish(const QString &trouble)
{
    for (DetectedDevice &device : m_findings.devices) {
        if (device.model->speaks2000Or3000() && portKind(m_port) == PortKind::Serial)
            device.baud = m_line->format().baud;
    }
    m_line.reset();
    std::ranges::stable_sort(m_findings.devices, {}, &DetectedDevice::machine);
    emit finished(m_findings.devices, trouble);
}

} // namespace rackpanel
