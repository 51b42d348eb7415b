#include "core/remote/videohub/hub.h"

#include <QCryptographicHash>
#include <QFileInfo>

namespace rackpanel {

Hub::Hub(Dispatcher &dispatcher, ThrottledLog &log, HubMap map, QObject *parent)
    : QObject(parent),
      m_dispatcher(dispatcher),
      m_rack(dispatcher.rack()),
      m_log(log),
      m_map(std::move(map)),
      m_outputs(m_map.outputs().size())
{
    connect(&m_rack, &Rack::deviceChanged, this, &Hub::follow);
    connect(&m_rack.stalls(), &StallWatch::stalled, this, &Hub::onStalled);
    update(m_map);
}

void Hub::retire()
{
    m_rack.disconnect(this);
    m_clients.clear();
    for (HubConnection *client : findChildren<HubConnection *>()) {
        client->disconnect(this);
        client->flush();
        client->drop({});
    }
    // No client is left that could release its locks.
    m_rack.locks().releaseClientLocks();
}

void Hub::addClient(QTcpSocket *socket)
{
    auto *client = new HubConnection(socket, m_rack.stalls(), this);
    m_clients << client;
    connect(client, &HubConnection::request, this,
            [this, client](const HubBlock &request, Duration askedAt) {
                answer(*client, request, askedAt);
            });
    connect(client, &HubConnection::closed, this, [this, client](const QString &reason) {
        m_clients.removeOne(client);
        if (!reason.isEmpty())
            m_log.add(
                tr("The Videohub client at %1 was dropped: %2.").arg(client->address(), reason));
        announceClients();
    });
    QByteArray prelude;
    for (const char *header :
         {"PROTOCOL PREAMBLE", "VIDEOHUB DEVICE", "INPUT LABELS", "OUTPUT LABELS",
          "VIDEO OUTPUT LOCKS", "VIDEO OUTPUT ROUTING", "CONFIGURATION", "END PRELUDE"})
        prelude += blockNamed(header, *client);
    client->send(prelude);
    announceClients();
}

void Hub::announceClients()
{
    emit clientsChanged(textsOf(clients(), &HubConnection::address));
}

QByteArray Hub::blockNamed(const QByteArray &header, const HubConnection &client) const
{
    if (tables.contains(header)) {
        QList<int> all(portsOf(m_map, tables[header]).size());
        std::iota(all.begin(), all.end(), 0);
        return block(tables[header], all, client);
    }
    static const QHash<QByteArray, QByteArray> fixed{
        {"PROTOCOL PREAMBLE", "PROTOCOL PREAMBLE:\nVersion: 2.7\n\n"},
        {"CONFIGURATION", "CONFIGURATION:\nTake Mode: false\n\n"},
        {"END PRELUDE", "END PRELUDE:\n\n"}};
    return header == "VIDEOHUB DEVICE" ? deviceBlock() : fixed.value(header);
}

void Hub::onStalled(const StallWatch::Stall &stall) const
{
    // Routes sent while this computer slept arrive with a TCP retransmission, up to minutes after
    // it wakes, and look new. Only closing the connection discards them.
    for (HubConnection *client : clients()) {
        if (stall.slept && !client->isOnThisComputer())
            client->drop(tr("this computer was asleep, so what it sends may be old"));
    }
}

QByteArray Hub::deviceBlock() const
{
    const QString &path = m_rack.document().location().named;
    const QByteArray identity = QCryptographicHash::hash(
        QSysInfo::machineHostName().toUtf8() + path.toUtf8(), QCryptographicHash::Sha256);
    return "VIDEOHUB DEVICE:\nDevice present: true\nModel name: Rackpanel Videohub\nFriendly name: "
           + hubLabel("Rackpanel " + QFileInfo(path).completeBaseName())
           + "\nUnique ID: " + identity.first(6).toHex().toUpper()
           + "\nVideo inputs: " + QByteArray::number(m_map.inputs().size())
           + "\nVideo processing units: 0\nVideo outputs: "
           + QByteArray::number(m_map.outputs().size())
           + "\nVideo monitoring outputs: 0\nSerial ports: 0\n\n";
}

const QList<HubMap::Port> &Hub::portsOf(const HubMap &map, Table table)
{
    return table == Table::InputLabels ? map.inputs() : map.outputs();
}

QByteArray Hub::block(Table table, const QList<int> &indexes, const HubConnection &client) const
{
    const auto value = [&](int index) -> QByteArray {
        if (table == Table::InputLabels || table == Table::OutputLabels)
            return portsOf(m_map, table).at(index).label;
        const Output &output = m_outputs.at(index);
        if (table == Table::Routing)
            return QByteArray::number(output.input);
        return output.owner.isEmpty() ? "U" : output.owner == client.address() ? "O" : "L";
    };
    QByteArray text = tables.key(table) + ":\n";
    for (const int index : indexes)
        text += QByteArray::number(index) + ' ' + value(index) + '\n';
    return text + '\n';
}

void Hub::push(Table table, const QList<int> &indexes)
{
    if (indexes.isEmpty())
        return;
    for (HubConnection *client : clients()) {
        // A client's ACK must precede the push that its request has caused.
        if (table == Table::InputLabels || table == Table::OutputLabels)
            client->answerDeferred(true);
        client->send(block(table, indexes, *client));
        // Flush at once, since tally lights follow these blocks.
        if (table == Table::Routing)
            client->flush();
    }
}

void Hub::update(HubMap map)
{
    const HubMap old = std::exchange(m_map, std::move(map));
    for (const Table table : {Table::InputLabels, Table::OutputLabels}) {
        QList<int> relabelled;
        for (int index = 0; index < portsOf(m_map, table).size(); ++index) {
            if (portsOf(old, table)[index].label != portsOf(m_map, table)[index].label)
                relabelled << index;
        }
        push(table, relabelled);
    }
    for (const HubMap::Port &output : m_map.outputs()) {
        if (output.number == 1)
            follow(output.device);
    }
}

void Hub::follow(const QString &device)
{
    const QList<int> indexes = m_map.outputIndexes(device);
    const Device *switcher = m_rack.device(device);
    // During an edit of the rack, a device can change before this hub is replaced.
    if (indexes.isEmpty() || !switcher || switcher->model().outputs != indexes.size())
        return;
    ChannelSet locked = m_rack.locks().lockedOn(*m_rack.config().device(device));
    for (const QString &follower : m_rack.config().device(device)->followers)
        locked = locked | m_rack.locks().lockedOn(*m_rack.config().device(follower));
    QList<int> rerouted;
    QList<int> relocked;
    for (const int index : indexes) {
        Output &output = m_outputs[index];
        const int number = m_map.outputs().at(index).number;
        const int input = m_map.inputIndex(
            device, switcher->reading(number).confirmed.value_or(HubMap::unknownInput));
        if (std::exchange(output.input, input) != input) {
            ++output.pushes;
            rerouted << index;
        }
        const QString owner = locked.contains(number) ? QString(operatorMark)
                                                      : m_rack.locks().lockOwner(device, number);
        if (std::exchange(output.owner, owner) != owner)
            relocked << index;
    }
    push(Table::Routing, rerouted);
    push(Table::Locks, relocked);
}

} // namespace rackpanel
