#include "ui/buttons/route_keys.h"

#include "core/base/text.h"
#include "ui/buttons/panel_key.h"
#include "ui/buttons/scrolling_bank.h"
#include "ui/style/icons.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/plain_text.h"

#include <QGridLayout>
#include <QKeyEvent>
#include <QPushButton>

namespace rackpanel::ui {
namespace {

/// Shows the label and the number, or just `name` if there is no label.
KeyFace namedFace(const QString &label, const QString &name, int number)
{
    return label.isEmpty() ? KeyFace{.label = name}
                           : KeyFace{.number = num(number), .label = label};
}

QLayout *scrolling(const QList<PanelKey *> &keys)
{
    auto *layout = new QVBoxLayout;
    layout->addWidget(new ScrollingBank(keys));
    return layout;
}

QLayout *layOutOutputs(const QList<PanelKey *> &keys)
{
    if (keys.size() > 8)
        return scrolling(keys);
    auto *grid = new QGridLayout;
    grid->setSpacing(6);
    for (int column = 0; column < std::max<qsizetype>(keys.size(), 5); ++column) {
        if (column < keys.size())
            grid->addWidget(keys[column], 0, column);
        grid->setColumnStretch(column, 1);
    }
    return grid;
}

/// `keys` has one for each input, and then perhaps Off.
QLayout *layOutInputs(const QList<PanelKey *> &keys, int inputs)
{
    if (inputs > 12)
        return scrolling(keys);
    auto *grid = new QGridLayout;
    grid->setSpacing(6);
    const int perRow = (inputs + 1) / 2;
    for (int index = 0; index < inputs; ++index) {
        grid->addWidget(keys[index], index / perRow, index % perRow);
        grid->setColumnStretch(index % perRow, 3);
    }
    // Off stands apart and beside both rows, so that it breaks no run of numbers.
    if (keys.size() > inputs) {
        grid->setColumnMinimumWidth(perRow, 12);
        grid->addWidget(keys.last(), 0, perRow + 1, grid->rowCount(), 1);
        grid->setColumnStretch(perRow + 1, 2);
    }
    return grid;
}

} // namespace

RouteKeys::RouteKeys(DeviceHandle &handle)
    : m_handle(handle),
      m_model(new CrosspointModel(handle, this)),
      m_lock(new QPushButton),
      m_inputCaption(new PlainLabel({}, &Theme::muted, PlainLabel::Overflow::Elide))
{
    const Model &model = handle.model();
    for (int row = 0; row < model.outputs; ++row) {
        m_outputs << new PanelKey("output" + num(row + 1));
        connect(m_outputs.last(), &PanelKey::clicked, this, [this, row] {
            m_row = row;
            refresh();
        });
    }
    for (int column = 0; column < m_model->columnCount(); ++column) {
        m_inputs << new PanelKey("input" + num(m_model->inputAt(column)));
        connect(m_inputs.last(), &PanelKey::clicked, this, [this, column] {
            if (m_row)
                m_model->activate(m_model->index(*m_row, column));
        });
    }
    connect(m_lock, &QPushButton::clicked, this, [this] {
        if (m_row)
            m_handle.toggleLock(*m_row + 1);
    });

    auto *page = createLayout<QVBoxLayout>(this, {}, 3);
    page->addWidget(new PlainLabel(tr("Outputs"), &Theme::muted, PlainLabel::Overflow::Elide));
    page->addLayout(layOutOutputs(m_outputs), model.outputs > 8 ? 16 : 9);
    m_lock->setObjectName("lock");
    m_lock->setFocusPolicy(Qt::TabFocus);
    m_lock->setFixedSize(fontMetrics().horizontalAdvance(tr("Unlock Output %1").arg(64)) + 48, 34);
    auto *caption = new QHBoxLayout;
    caption->addWidget(m_inputCaption, 1);
    caption->addWidget(m_lock);
    page->addLayout(caption);
    page->addLayout(layOutInputs(m_inputs, model.inputs), 16);
    if (model.outputs == 1)
        m_row = 0;
    connect(&handle, &DeviceHandle::changed, this, &RouteKeys::refresh);
    refresh();
}

void RouteKeys::refresh()
{
    for (int row = 0; row < m_outputs.size(); ++row)
        showOutput(row);
    for (int column = 0; column < m_inputs.size(); ++column)
        showInput(column);
    showLock();
    m_inputCaption->setText(
        m_row ? tr("Inputs for %1").arg(m_handle.config().mention(LabelKind::Output, *m_row + 1))
              : tr("Inputs: pick an output first"));
}

void RouteKeys::showOutput(int row)
{
    const int output = row + 1;
    const Reading reading = m_handle.reading(output);
    KeyFace face = namedFace(m_handle.config().label(LabelKind::Output, output),
                             tr("Output %1").arg(output), output);
    face.note = m_model->sourceText(output);
    face.picked = m_row == row;
    face.point = {.state = reading.pending  ? Crosspoint::State::Pending
                           : reading.failed ? Crosspoint::State::Failed
                                            : Crosspoint::State::Idle,
                  .staged = m_handle.isStagedAnywhere(output),
                  .locked = !m_handle.lockReason(output).isEmpty()};
    QStringList facts{face.note};
    for (const auto &[holds, word] :
         {std::pair(face.picked, tr("picked")), std::pair(face.point.staged, tr("staged")),
          std::pair(face.point.locked, tr("locked"))}) {
        if (holds)
            facts << word;
    }
    const QString spoken =
        m_handle.config().mention(LabelKind::Output, output) + ": " + facts.join(", ");
    m_outputs[row]->setFace(face, spoken, spoken);
}

void RouteKeys::showInput(int column)
{
    const int input = m_model->inputAt(column);
    KeyFace face = namedFace(m_handle.config().label(LabelKind::Input, input),
                             input == offInput ? tr("Off") : tr("Input %1").arg(input), input);
    face.hasSignal = m_model->hasSignal(input);
    const QString signal = !face.hasSignal   ? QString()
                           : *face.hasSignal ? tr(", has a signal")
                                             : tr(", no signal");
    if (!m_row) {
        face.dim = true;
        m_inputs[column]->setFace(face, m_handle.config().mention(LabelKind::Input, input) + signal,
                                  tr("Pick an output first."));
        return;
    }
    const QModelIndex cell = m_model->index(*m_row, column);
    face.point = m_model->crosspoint(cell);
    face.dim = face.point.locked || (!m_handle.isOnline() && !m_handle.controller().isTakeMode());
    m_inputs[column]->setFace(face, cell.data(Qt::AccessibleTextRole).toString() + signal,
                              cell.data(Qt::StatusTipRole).toString());
}

void RouteKeys::showLock()
{
    const bool locked = m_row && !m_handle.lockReason(*m_row + 1).isEmpty();
    m_lock->setIcon(icon(locked ? "unlock" : "lock"));
    m_lock->setText(!m_row   ? tr("Lock Output")
                    : locked ? tr("Unlock Output %1").arg(*m_row + 1)
                             : tr("Lock Output %1").arg(*m_row + 1));
    enableIf(m_lock, m_row.has_value(), tr("Pick an output first."), tr("Ctrl+L"));
    m_lock->setVisible(m_handle.controller().mayEdit());
}

void RouteKeys::resizeEvent(QResizeEvent *)
{
    for (const QList<PanelKey *> &bank : {m_outputs, m_inputs}) {
        // A scrolling bank sees to its own keys.
        for (PanelKey *key : bank.first()->parentWidget() == this ? bank : QList<PanelKey *>())
            key->setFont(keyFont(font(), bank.first()->size()));
    }
}

void RouteKeys::keyPressEvent(QKeyEvent *event)
{
    static const QMap<int, QPoint> directions{{Qt::Key_Left, {-1, 0}},
                                              {Qt::Key_Right, {1, 0}},
                                              {Qt::Key_Up, {0, -1}},
                                              {Qt::Key_Down, {0, 1}}};
    if (directions.contains(event->key()))
        moveFocus(directions[event->key()]);
    else if (event->keyCombination() == (Qt::CTRL | Qt::Key_L))
        m_lock->click();
    else
        event->ignore();
}

void RouteKeys::moveFocus(QPoint direction)
{
    // As if no bank were scrolled, with the inputs far below the outputs.
    const auto centreOf = [this](const QWidget *key) {
        const QWidget *bank = key->parentWidget();
        const QPoint shift = bank == this ? QPoint() : QPoint(bank->mapTo(this, QPoint()).x(), 0);
        return key->geometry().center() + shift + QPoint(0, m_outputs.contains(key) ? 0 : 10'000);
    };
    const QPoint from = focusWidget() ? centreOf(focusWidget()) : QPoint();
    PanelKey *nearest = nullptr;
    int least = std::numeric_limits<int>::max();
    for (PanelKey *key : findChildren<PanelKey *>()) {
        const QPoint step = centreOf(key) - from;
        const int along = QPoint::dotProduct(step, direction);
        const int across = step.manhattanLength() - std::abs(along);
        // Left and Right stay in the row. Up and Down go to the next row, even if its keys are
        // offset.
        const QWidget *start = focusWidget() ? focusWidget() : key;
        const bool sharesRow = std::abs(step.y()) < (key->height() + start->height()) / 2;
        const bool fits = key->isVisible() && along > 10 && sharesRow == (direction.y() == 0);
        if (const int distance = 100 * along + across; fits && distance < least) {
            least = distance;
            nearest = key;
        }
    }
    if (!nearest)
        return;
    nearest->setFocus(Qt::TabFocusReason);
    for (QScrollArea *bank : findChildren<QScrollArea *>())
        bank->ensureWidgetVisible(nearest, 0, 0);
}

} // namespace rackpanel::ui
