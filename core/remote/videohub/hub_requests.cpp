#include "core/base/text.h"
#include "core/labels/label_file.h"
#include "core/remote/videohub/hub.h"

#include <QPointer>

namespace rackpanel {
namespace {

std::optional<int> hubIndex(const QByteArray &text, qsizetype count)
{
    bool isNumber = false;
    const int index = text.toInt(&isNumber);
    return isNumber && text.front() >= '0' && index < count ? std::optional(index) : std::nullopt;
}

QString clientName(const HubConnection &client)
{
    return Hub::tr("Videohub client %1").arg(client.address());
}

} // namespace

void Hub::answer(HubConnection &client, const HubBlock &request, Duration askedAt)
{
    if (request.lines.isEmpty()) {
        const QByteArray block = blockNamed(request.header, client);
        const bool isKnown = request.header == "PING" || !block.isEmpty();
        client.send((isKnown ? "ACK\n\n" : "NAK\n\n") + block);
        return;
    }
    if (tables.contains(request.header)) {
        const Table table = tables[request.header];
        const std::optional<Entries> entries = parseEntries(table, request.lines);
        if (entries
            && (table == Table::Routing ? route(client, *entries, askedAt)
                : table == Table::Locks ? lock(client, *entries, askedAt)
                                        : relabel(client, table, *entries)))
            return;
        // Bitfocus Companion does not show a NAK, so log the refusal.
        if (table == Table::Routing)
            m_log.add(tr("Routes were refused: a line has a number that the hub does not, "
                         "or joins two switchers."),
                      clientName(client));
    }
    client.send("NAK\n\n");
}

std::optional<Hub::Entries> Hub::parseEntries(Table table, const QByteArrayList &lines) const
{
    Entries entries;
    for (const QByteArray &line : lines) {
        const qsizetype gap =
            std::ranges::find_if(line, [](char byte) { return byte == ' ' || byte == '\t'; })
            - line.begin();
        const std::optional<int> index = hubIndex(line.first(gap), portsOf(m_map, table).size());
        if (!index)
            return std::nullopt;
        entries[*index] = line.sliced(gap).trimmed();
    }
    return entries;
}

QString Hub::routeRefusal(const Change &change, const HubConnection &client) const
{
    if (change.action == Action(Route{HubMap::unknownInput}))
        return tr("Unknown is no input that can be chosen.");
    bool anyOnline = false;
    for (const Change &level : withFollowers({change}, m_rack.config())) {
        const DeviceConfig &device = *m_rack.config().device(level.device);
        if (QString lockReason = m_rack.locks().lockReason(device, level.number, client.address());
            !lockReason.isEmpty())
            return lockReason;
        anyOnline |= m_rack.device(level.device)->isOnline();
    }
    return anyOnline ? QString() : tr("The switcher is offline.");
}

bool Hub::route(HubConnection &client, const Entries &entries, Duration askedAt)
{
    // Clients restore saved routes as one block, so treat a block of several like a recall.
    const bool isSeveral = entries.size() > 1;
    Request request{
        .kind = isSeveral ? Request::Kind::Bulk : Request::Kind::Direct,
        .origin = {Origin::Kind::Videohub, clientName(client), client.address(), askedAt}};
    QList<std::pair<int, quint64>> pushesBefore;
    QList<int> skipped;
    Report skips;
    for (const auto &[index, value] : entries.asKeyValueRange()) {
        const HubMap::Port &output = m_map.outputs().at(index);
        const std::optional<int> inputIndex = hubIndex(value, m_map.inputs().size());
        if (!inputIndex || m_map.inputs().at(*inputIndex).device != output.device)
            return false;
        const Change change{output.device, output.number,
                            Route{m_map.inputs().at(*inputIndex).number}};
        if (const QString reason = routeRefusal(change, client); reason.isEmpty()) {
            request.changes << change;
            pushesBefore.append({index, m_outputs.at(index).pushes});
        } else {
            skipped << index;
            skips.items.append({change, {Outcome::Kind::Locked, reason}});
        }
    }
    // A follower that was saved as Unknown still moves with its leader.
    const QList<Change> moving = withFollowers(request.changes, m_rack.config());
    skips.items.removeIf([&moving](const Report::Item &item) {
        return std::ranges::count(moving, item.change.channelId(), &Change::channelId) > 0;
    });
    // The rack will drop and log a stale request, so answer such a request with NAK.
    client.send(request.changes.isEmpty()
                        || !m_rack.timeliness().staleReason(request.origin).isEmpty()
                    ? "NAK\n\n"
                    : "ACK\n\n");
    if (isSeveral && !skipped.isEmpty())
        client.send(block(Table::Routing, skipped, client));
    for (const QString &remark : skips.remarks(m_rack.config()))
        m_log.add(remark, request.by());
    if (request.changes.isEmpty())
        return true;
    m_dispatcher.submit(
        request, this, [this, asker = QPointer(&client), pushesBefore](const Report &report) {
            // Some clients take ACK for success, so resend the actual route after a
            // failure.
            QList<int> untold;
            for (qsizetype item = 0; item < pushesBefore.size(); ++item) {
                const Outcome &outcome = report.items.at(item).outcome;
                const auto [index, pushes] = pushesBefore[item];
                if (!outcome.confirmed() && outcome.kind != Outcome::Kind::Superseded
                    && m_outputs.at(index).pushes == pushes)
                    untold << index;
            }
            if (asker && !untold.isEmpty())
                asker->send(block(Table::Routing, untold, *asker));
        });
    return true;
}

bool Hub::relabel(HubConnection &client, Table table, const Entries &entries)
{
    const LabelKind kind = table == Table::InputLabels ? LabelKind::Input : LabelKind::Output;
    QList<LabelChange> changes;
    for (const auto &[index, label] : entries.asKeyValueRange()) {
        const HubMap::Port &port = portsOf(m_map, table).at(index);
        // Skip unchanged labels, so that a client cannot overwrite one with its sanitised form.
        if (label == port.label)
            continue;
        const QString text = QString::fromUtf8(label);
        if (port.number < 1 || !label.isValidUtf8() || printable(text) != text)
            return false;
        changes.append({.device = port.device, .kind = kind, .number = port.number, .to = text});
    }

    if (changes.isEmpty()) {
        client.send("ACK\n\n");
        return true;
    }
    client.deferAnswer();
    const QString by = clientName(client);
    m_rack.document().edit(
        std::bind_front(applyLabels, changes), by,
        [self = QPointer(this), asker = QPointer(&client), by](const Result<> &saved) {
            if (asker)
                asker->answerDeferred(bool(saved));
            if (!saved && self)
                self->m_log.add(saved.error().text, by);
        });
    return true;
}

bool Hub::lock(HubConnection &client, const Entries &entries, Duration askedAt)
{
    if (const QString reason = m_rack.timeliness().staleReason({.askedAt = askedAt});
        !reason.isEmpty()) {
        m_log.add(tr("A change of locks was dropped. %1").arg(reason), clientName(client));
        return false;
    }
    for (const auto &[index, value] : entries.asKeyValueRange()) {
        const QString &owner = m_outputs.at(index).owner;
        const QByteArray letter = value.toUpper();
        const bool mayTouch = owner.isEmpty() || owner == client.address();
        if (owner == operatorMark
            || !(letter == "F" || (mayTouch && (letter == "O" || letter == "U"))))
            return false;
    }
    client.send("ACK\n\n");
    for (const auto &[index, value] : entries.asKeyValueRange()) {
        const HubMap::Port &output = m_map.outputs().at(index);
        m_rack.locks().setClientLock(output.device, output.number,
                                     value.toUpper() == "O" ? client.address() : QString(),
                                     clientName(client));
    }
    return true;
}

} // namespace rackpanel
