#pragma once

#include "core/commands/dispatcher.h"
#include "core/config/hub_map.h"
#include "core/remote/throttled_log.h"
#include "core/remote/videohub/hub_connection.h"

namespace rackpanel {

/// Implements the Videohub protocol: answers the clients' blocks, and pushes changes to them. The
/// numbering of inputs and outputs is fixed for the object's lifetime.
class Hub : public QObject
{
    Q_OBJECT

public:
    Hub(Dispatcher &dispatcher, ThrottledLog &log, HubMap map, QObject *parent);

    /// Drops the clients, releases their locks, and stops following the rack.
    void retire();

    const HubMap &map() const { return m_map; }
    /// Pushes the labels and locks that differ. `map` must have the same numbers.
    void update(HubMap map);

    void addClient(QTcpSocket *socket);
    /// The open connections. Returns a copy, since sending to a client may drop it.
    QList<HubConnection *> clients() const { return m_clients; }

signals:
    void clientsChanged(const QStringList &addresses);

private:
    enum class Table { InputLabels, OutputLabels, Locks, Routing };
    /// The lines of a block, by the hub's number.
    using Entries = QMap<int, QByteArray>;

    static constexpr QLatin1String operatorMark{"operator"};

    struct Output
    {
        int input = 0;
        /// A client's address or operatorMark; empty if unlocked.
        QString owner;
        quint64 pushes = 0;
    };

    static inline const QMap<QByteArray, Table> tables{{"INPUT LABELS", Table::InputLabels},
                                                       {"OUTPUT LABELS", Table::OutputLabels},
                                                       {"VIDEO OUTPUT LOCKS", Table::Locks},
                                                       {"VIDEO OUTPUT ROUTING", Table::Routing}};

    /// The inputs or the outputs, whichever the table has a line for.
    static const QList<HubMap::Port> &portsOf(const HubMap &map, Table table);
    QByteArray block(Table table, const QList<int> &indexes, const HubConnection &client) const;
    QByteArray deviceBlock() const;
    /// The whole block with that header; empty if there is none.
    QByteArray blockNamed(const QByteArray &header, const HubConnection &client) const;
    void announceClients();
    void push(Table table, const QList<int> &indexes);
    /// Brings m_outputs up to date for one device, and pushes the difference.
    void follow(const QString &device);
    void onStalled(const StallWatch::Stall &stall) const;

    void answer(HubConnection &client, const HubBlock &request, Duration askedAt);
    std::optional<Entries> parseEntries(Table table, const QByteArrayList &lines) const;
    /// Why this valid route cannot be made right now; empty if it can.
    QString routeRefusal(const Change &change, const HubConnection &client) const;
    /// Each carries out and answers a request, or returns false so that the caller sends NAK.
    bool route(HubConnection &client, const Entries &entries, Duration askedAt);
    bool relabel(HubConnection &client, Table table, const Entries &entries);
    bool lock(HubConnection &client, const Entries &entries, Duration askedAt);

    Dispatcher &m_dispatcher;
    Rack &m_rack;
    ThrottledLog &m_log;
    HubMap m_map;
    /// What the clients have been told.
    QList<Output> m_outputs;
    QList<HubConnection *> m_clients;
};

} // namespace rackpanel
