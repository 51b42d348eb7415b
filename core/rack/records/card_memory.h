#pragma once

#include "core/room/card_record.h"
#include "core/storage/state_file.h"

#include <QObject>

namespace rackpanel {

class Rack;
struct Plan;

/// The delays and button modes that were last written to each card, or else first read from it. A
/// live rack raises an alert for a card that differs. Nothing is ever written to a card from here.
class CardMemory : public QObject
{
    Q_OBJECT

public:
    explicit CardMemory(Rack &rack);

    /// What would make the card as it is remembered, as far as its settings are known.
    QList<Change> restoringChanges(const QString &id) const;
    /// The id of the card that this one seems to be, by its settings; usually empty.
    QString swappedWith(const QString &id) const;
    /// Remembers what the card has instead.
    void keep(const QString &id, const Requester &by, const SharedTask::Done &saved);

    /// Reads what it takes to tell whether the card is swapped. Until then, isIdentifying().
    void identify(const QString &id);
    bool isIdentifying(const QString &id) const { return m_identifying.contains(id); }

private:
    /// What the card has reported, by keys such as "delay 3".
    QJsonObject reported(const QString &id) const;
    QJsonObject remembered(const QString &id) const;
    /// The other cards that are remembered as this one is now, if it is not itself.
    QStringList lookalikes(const QString &id) const;
    void remember(const QString &id, const QJsonObject &settings,
                  const SharedTask::Done &saved = {});
    void onChanged(const QString &id);
    void onFinished(const Report &report);
    void onWritten(const Plan &plan, bool isApplied);
    void review();

    Rack &m_rack;
    StateFile m_file;
    CardRecord m_record;
    /// A simulator starts afresh with each holder, so these are not saved.
    QJsonObject m_simulated;
    /// By operation, the cards that it writes settings to.
    QHash<quint64, QStringList> m_writing;
    /// Until then, a card that differs is probably being checked.
    Duration m_trialEnd{};
    QStringList m_identifying;
    /// What was last said of each card.
    QHash<QString, QString> m_told;
    QHash<QString, QJsonObject> m_seen;
    std::unique_ptr<Timer> m_reviewing;
};

} // namespace rackpanel
