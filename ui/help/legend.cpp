#include "ui/help/legend.h"

#include "core/base/text.h"
#include "ui/grid/crosspoint_delegate.h"
#include "ui/grid/crosspoint_model.h"
#include "ui/widgets/dialog.h"
#include "ui/widgets/plain_text.h"

#include <QGridLayout>
#include <QMainWindow>
#include <QMenu>
#include <QMenuBar>
#include <QPainter>
#include <QTabWidget>

namespace rackpanel::ui {

namespace {

/// A small picture, painted by the grid's own code.
class MarkSample final : public QWidget
{
public:
    using Paint = std::function<void(QPainter &, const QRect &, const Theme &)>;

    explicit MarkSample(Paint paint) : m_paint(std::move(paint)) { setFixedSize(44, 28); }

protected:
    void paintEvent(QPaintEvent *) override
    {
        QPainter painter(this);
        m_paint(painter, rect(), Theme(palette()));
    }

private:
    Paint m_paint;
};

/// Lays the pairs out in two columns, down the first and then down the second.
QWidget *twoColumns(const QList<std::pair<QWidget *, QString>> &rows)
{
    auto *page = new QWidget;
    auto *grid = new QGridLayout(page);
    grid->setHorizontalSpacing(12);
    grid->setVerticalSpacing(5);
    const int perColumn = static_cast<int>(rows.size() + 1) / 2;
    for (int index = 0; const auto &[term, meaning] : rows) {
        const int column = index / perColumn * 2;
        grid->addWidget(term, index % perColumn, column);
        grid->addWidget(new QLabel(meaning), index++ % perColumn, column + 1);
        grid->setColumnStretch(column + 1, 1);
    }
    grid->setRowStretch(perColumn, 1);
    return page;
}

QWidget *createMarks()
{
    using enum Crosspoint::State;
    const QList<std::pair<Crosspoint, QString>> points{
        {{.state = Confirmed}, Text::tr("The device has confirmed this route")},
        {{.state = Idle}, Text::tr("Not routed")},
        {{.state = Pending}, Text::tr("Sent, and not yet confirmed")},
        {{.state = Failed}, Text::tr("Asked for, and failed")},
        {{.staged = true}, Text::tr("Staged for Take")},
        {{.previewed = true}, Text::tr("The selected preset would set it")},
        {{.state = Partial, .levels = {1, 3}}, Text::tr("Confirmed on these levels only")},
        {{.state = Unknown}, Text::tr("Not known")},
        {{.state = LastKnown}, Text::tr("Not known, but last seen here")},
        {{.state = Confirmed, .locked = true}, Text::tr("Routed, on a locked output")},
        {{.locked = true}, Text::tr("The output is locked")}};
    QList<std::pair<QWidget *, QString>> rows;
    for (const auto &[point, meaning] : points)
        rows.emplaceBack(new MarkSample([point = point](QPainter &painter, const QRect &box,
                                                        const Theme &theme) {
                             paintCrosspoint(painter, box, point, theme, painter.font());
                         }),
                         meaning);
    for (const bool present : {true, false})
        rows.emplaceBack(
            new MarkSample([present](QPainter &painter, const QRect &box, const Theme &theme) {
                paintSignal(painter, QRectF(box).center(), present,
                            present ? theme.live : theme.muted);
            }),
            present ? Text::tr("The input has a signal") : Text::tr("The input has no signal"));
    return twoColumns(rows);
}

QWidget *createKeys(const QMainWindow &window)
{
    QList<std::pair<QWidget *, QString>> rows;
    const auto add = [&rows](const QString &keys, const QString &meaning) {
        auto *label = new QLabel(keys);
        label->setObjectName("keys");
        label->setFont(scaled(label->font(), 1, QFont::Bold));
        rows.emplaceBack(label, meaning);
    };
    // These belong to the control that has the focus, and to no action.
    add(Text::tr("Arrows, Space"), Text::tr("Move in a grid or among relays; switch"));
    add(Text::tr("Digits, Enter"), Text::tr("Type an output and an input; route"));
    add(Text::tr("F2, Shift+F2"), Text::tr("Rename; rename the input"));
    add(Text::tr("Ctrl+L"), Text::tr("Lock or unlock"));
    add(Text::tr("Ctrl+Enter"), Text::tr("Recall the selected preset"));
    add(Text::tr("Ctrl+1 to Ctrl+9"), Text::tr("Recall that key's preset"));
    add(Text::tr("Alt+Up, Alt+Down"), Text::tr("Move the selected preset"));
    QList<QAction *> actions = window.actions();
    for (const QAction *title : window.menuBar()->actions())
        actions += title->menu()->actions();
    for (const QAction *action : std::as_const(actions)) {
        if (action->isVisible() && !action->shortcut().isEmpty())
            add(action->shortcut().toString(QKeySequence::NativeText),
                action->text().remove('&').remove(QChar(0x2026)));
    }
    return twoColumns(rows);
}

} // namespace

void showLegend(QMainWindow &window)
{
    auto *dialog = new Dialog(Text::tr("Keys and Marks"), &window);
    dialog->setManualPage("operating.md#keys");
    auto *pages = new QTabWidget;
    pages->addTab(createMarks(), Text::tr("&Marks"));
    pages->addTab(createKeys(window), Text::tr("&Keys"));
    dialog->body().addWidget(pages);
    dialog->buttons().addButton(QDialogButtonBox::Close);
    dialog->open();
}

} // namespace rackpanel::ui
