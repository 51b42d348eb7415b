#pragma once

#include "core/base/result.h"

#include <QObject>

#include <memory>

class QSocketNotifier;

namespace rackpanel {

/// The device's end of a raw pseudo-terminal. Clients may come and go.
class PseudoTerminal : public QObject
{
    Q_OBJECT

public:
    /// With `link`, also makes that symlink to the terminal, for as long as the object lives.
    static Result<std::unique_ptr<PseudoTerminal>> create(int baud, const QString &link = {});
    ~PseudoTerminal() override;

    /// The symlink if there is one, or else the terminal's node.
    QString path() const { return m_link.isEmpty() ? m_node : m_link; }
    /// The speed that the client has set.
    int baud() const;
    /// Drops what a full terminal cannot take.
    void write(QByteArrayView bytes) const;

signals:
    void received(const QByteArray &bytes);

private:
    PseudoTerminal() = default;
    void read();

    int m_master = -1;
    int m_slave = -1;
    QString m_node;
    QString m_link;
    std::unique_ptr<QSocketNotifier> m_notifier;
};

} // namespace rackpanel
