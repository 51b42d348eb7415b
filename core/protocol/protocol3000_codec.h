#pragma once

#include "core/protocol/switcher_codec.h"

#include <span>

namespace rackpanel {

/// Kramer Protocol 3000, in one of its dialects. Each understands the replies of all, since a unit
/// may answer under another name than it was asked.
class Protocol3000Codec final : public SwitcherCodec
{
public:
    struct Dialect
    {
        enum class Command { Vid, Route };

        QString name;
        Command command = Command::Route;
        // The rest is for Command::Route.
        int videoLayer = 1;
        /// Empty for the same.
        std::optional<int> readLayer;
        /// What the unit calls its first input; empty if that is not known, and taken to be 1.
        std::optional<int> firstInput;
        /// The input that disconnects an output.
        std::optional<int> off;

        bool operator==(const Dialect &) const = default;
    };

    explicit Protocol3000Codec(const Dialect &dialect);
    /// There is one codec for each dialect, and it is kept for good.
    static const Protocol3000Codec &of(const Dialect &dialect);
    /// Null unless the codec routes with ROUTE.
    static const Dialect *routeDialectOf(const Codec &codec);

    Cut cut(QByteArrayView bytes) const override;
    QByteArray encode(const SwitcherMessage &message) const override;
    QByteArray encodeRoutes(const QList<SwitcherMessage> &routes) const override;
    QList<SwitcherMessage> decodeAll(QByteArrayView frame) const override;
    QString describe(QByteArrayView frame, Sender sender) const override;
    QByteArray heartbeat(int machine) const override { return handshake(machine); }
    QByteArray handshake(int /*machine*/) const override { return "#\r"; }

private:
    QString commandText(const SwitcherMessage &message) const;
    QList<SwitcherMessage> decodeReply(const QString &text) const;
    QList<SwitcherMessage> decodePairs(const QString &name, const QString &parameters) const;
    SwitcherMessage decodeRoute(const QString &parameters) const;

    Dialect m_dialect;
};

/// The dialects for a unit of which nothing more is known, in the order in which to try them.
std::span<const Protocol3000Codec> protocol3000Dialects();

} // namespace rackpanel
