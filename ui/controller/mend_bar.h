#pragma once

#include "core/config/holds.h"
#include "core/room/draft.h"

#include <QBoxLayout>
#include <QWidget>

class QPushButton;

namespace rackpanel::ui {

class PlainLabel;
class WindowController;

/// Says what is wrong with a file or a card, and offers to mend it in one click. It is hidden while
/// there is nothing to mend.
class MendBar : public QWidget
{
    Q_OBJECT

public:
    using Mender = std::function<RoomEdit(const Doubt &, Mend)>;

    static int heightFor(const QFontMetrics &font) { return 2 * font.height() + 10; }

    /// By default it mends the rack file. With a column's direction it takes the height that its
    /// text needs, and otherwise heightFor().
    explicit MendBar(WindowController &controller,
                     QBoxLayout::Direction direction = QBoxLayout::LeftToRight, Mender mender = {});

    /// Shows the first of them.
    void setDoubts(const Doubts &doubts, const QString &consequence = {});
    /// Shows what holds the device back, or else how it differs from what the room remembers.
    void setDevice(const QString &id);

private:
    struct Remedy
    {
        /// Empty for none.
        QString verb;
        QString toolTip;
        std::function<void()> act;
    };

    void offer(const QString &text, const QString &details, const std::array<Remedy, 2> &remedies);
    void refresh();

    WindowController &m_controller;
    Mender m_mender;
    PlainLabel *m_text;
    std::array<Remedy, 2> m_remedies;
    std::array<QPushButton *, 2> m_buttons{};
};

/// Lists all that is not understood in the rack file, each with its MendBar.
void showHolds(WindowController &controller, QWidget *parent);

} // namespace rackpanel::ui
