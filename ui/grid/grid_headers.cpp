#include "ui/grid/grid_headers.h"

#include "core/base/text.h"
#include "ui/grid/crosspoint_delegate.h"
#include "ui/grid/crosspoint_grid.h"
#include "ui/style/icons.h"
#include "ui/widgets/plain_text.h"

#include <QMouseEvent>
#include <QPainter>

namespace rackpanel::ui {
namespace {

constexpr int numberWidth = 20;
constexpr int padlockWidth = 20;

QFont marked(QFont font, bool sought)
{
    font.setUnderline(sought);
    return font;
}

} // namespace

InputHeader::InputHeader(CrosspointGrid &grid) : QHeaderView(Qt::Horizontal, &grid), m_grid(grid)
{
    setSectionResizeMode(Fixed);
    setMinimumSectionSize(1);
}

void InputHeader::paintEvent(QPaintEvent *event)
{
    QPainter painter(viewport());
    painter.fillRect(rect(), Theme(palette()).surface);
    const bool isStaggered = !m_grid.isLarge() && isCramped();
    for (int column = 0; column < count(); ++column) {
        const QRect place(sectionViewportPosition(column), 0, sectionSize(column), height());
        if (isStaggered || event->rect().intersects(place))
            paintColumn(painter, column, isStaggered);
    }
}

QFont InputHeader::labelFont() const
{
    return scaled(m_grid.font(), m_grid.isDense() && !m_grid.isLarge() ? 0.84 : 0.88);
}

bool InputHeader::isCramped() const
{
    const DeviceConfig &device = m_grid.crosspoints().handle().config();
    QStringList words;
    for (int input = 1; input <= device.model->inputs; ++input)
        words += device.label(LabelKind::Input, input).left(100).split(' ');
    return std::ranges::any_of(words,
                               [this, font = QFontMetrics(labelFont())](const QString &word) {
                                   return font.horizontalAdvance(word) > defaultSectionSize() - 3;
                               });
}

void InputHeader::paintColumn(QPainter &painter, int column, bool isStaggered) const
{
    constexpr int signalSize = 10;
    const Theme theme(palette());
    const DeviceHandle &handle = m_grid.crosspoints().handle();
    const int input = m_grid.crosspoints().inputAt(column);
    const QString label = handle.config().label(LabelKind::Input, input);
    const bool sought = handle.controller().matchesFilter(label);
    const bool lit = sought || column == m_grid.hovered().column();
    const QFont bold = scaled(m_grid.font(), m_grid.isDense() ? 0.88 : 1, QFont::Bold);
    const QFont small = marked(labelFont(), sought);
    const int numberHeight = m_grid.fontMetrics().height() + 2;
    const QRect above(sectionViewportPosition(column), 0, sectionSize(column),
                      height() - numberHeight);
    const QRect below(above.left(), above.height(), above.width(), numberHeight);
    const QString number = input == offInput ? tr("Off") : num(input);
    paintElided(painter, below, number, bold, lit ? theme.accent : theme.muted, Qt::AlignHCenter);

    const QPointF middle = QRectF(below).center();
    if (const std::optional<bool> present = m_grid.crosspoints().hasSignal(input))
        paintSignal(painter,
                    m_grid.isLarge()
                        ? QPointF(middle.x(), below.top() - signalSize / 2.0 + 1)
                        : middle
                              + QPointF(QFontMetrics(bold).horizontalAdvance(number) / 2.0 + 7, 0),
                    *present, *present ? theme.live : theme.muted);
    if (isStaggered) {
        const int line = QFontMetrics(small).height();
        const bool isUpper = column % 2 == 1;
        const int wanted = std::min(QFontMetrics(small).horizontalAdvance(label.left(100)) + 2,
                                    2 * above.width() - 6);
        QRect place(0, above.bottom() + 1 - (isUpper ? 2 : 1) * line, wanted, line);
        place.moveLeft(
            std::max(0, std::min(above.center().x() + 1 - wanted / 2, width() - wanted)));
        if (column == 0)
            place.setRight(std::min(place.right(), above.right() + above.width() / 2 - 3));
        paintElided(painter, place, label, small, lit ? theme.accent : theme.text,
                    Qt::AlignHCenter);
        if (isUpper && !label.isEmpty())
            painter.fillRect(above.center().x(), place.bottom() + 2, 1, line - 1, theme.line);
        return;
    }
    if (!m_grid.isLarge()) {
        paintLines(painter, above.adjusted(1, 0, -1, 0), label, small,
                   lit ? theme.accent : theme.text, Qt::AlignHCenter | Qt::AlignBottom);
        return;
    }
    painter.save();
    painter.translate(above.left(), above.height() - signalSize - 1);
    painter.rotate(-90);
    paintElided(painter, QRect(0, 0, above.height() - signalSize - 1, above.width()), label, small,
                lit ? theme.accent : theme.text, Qt::AlignLeft, Qt::ElideMiddle);
    painter.restore();
}

void GridCorner::setTyped(const QString &text)
{
    m_typed = text;
    update();
}

void GridCorner::paintEvent(QPaintEvent *)
{
    const Theme theme(palette());
    const QRect line(0, height() - fontMetrics().height() - 2, width() - 6,
                     fontMetrics().height() + 2);
    QPainter painter(this);
    painter.fillRect(rect(), theme.surface);
    paintElided(painter, QRect(0, 0, line.width(), line.top()), m_typed,
                scaled(font(), 1.4, QFont::Bold), theme.accent);
    const QFont caption = scaled(font(), 0.88);
    const QString outputs = InputHeader::tr("Outputs ↓");
    const QString inputs = InputHeader::tr("Inputs →");
    paintElided(painter, line, outputs, caption, theme.muted);
    if (QFontMetrics(caption).horizontalAdvance(outputs + ' ' + inputs) <= line.width())
        paintElided(painter, line, inputs, caption, theme.muted, Qt::AlignRight);
}

OutputHeader::OutputHeader(CrosspointGrid &grid) : QHeaderView(Qt::Vertical, &grid), m_grid(grid)
{
    setSectionResizeMode(Fixed);
    setMinimumSectionSize(1);
}

QRect OutputHeader::padlockRect(int row) const
{
    return {width() - padlockWidth, sectionViewportPosition(row), padlockWidth, sectionSize(row)};
}

void OutputHeader::paintEvent(QPaintEvent *event)
{
    QHeaderView::paintEvent(event);
    // The style would paint the room below the last row in the window's colour.
    QPainter(viewport())
        .fillRect(rect().adjusted(0, length() - offset(), 0, 0), Theme(palette()).surface);
}

void OutputHeader::paintSection(QPainter *painter, const QRect &rect, int row) const
{
    const Theme theme(palette());
    const CrosspointModel &model = m_grid.crosspoints();
    const DeviceHandle &handle = model.handle();
    const int output = model.outputAt(row);
    const QString label = handle.config().label(LabelKind::Output, output);
    const bool sought = handle.controller().matchesFilter(label);
    const bool lit = sought || row == m_grid.hovered().row();
    const QFont bold = scaled(m_grid.font(), m_grid.isDense() ? 0.88 : 1, QFont::Bold);
    const QFont small = scaled(m_grid.font(), 0.88);
    painter->fillRect(rect, theme.surface);
    if (output == CrosspointModel::allOutputs) {
        paintElided(*painter, rect.adjusted(numberWidth, m_grid.isDense() ? 0 : 4, 0, 0),
                    tr("All outputs"), small, lit ? theme.accent : theme.muted);
        return;
    }
    const bool locked = !handle.lockReason(output).isEmpty();
    const int line = m_grid.fontMetrics().height();
    // The source stands under the label. With no label or a low row, it is on the number's line.
    const bool isOneLine = label.isEmpty() || m_grid.isLarge() || rect.height() < 2 * line;
    QRect upper(numberWidth, rect.center().y() - (isOneLine ? line / 2 : line - 1),
                rect.width() - numberWidth - padlockWidth, line);
    QRect sourceRect = upper.translated(0, isOneLine ? 0 : line);
    if (isOneLine && !label.isEmpty()) {
        // A small grid's tick is right beside the label, so there the source gives way.
        const bool hasRoom = m_grid.isLarge() || upper.width() > 10 * line;
        upper.setWidth(hasRoom ? upper.width() / 2 : upper.width());
        sourceRect.setLeft(upper.right() + 6);
    }
    paintElided(*painter, QRect(0, upper.top(), numberWidth, line), num(output), bold,
                lit ? theme.accent : theme.muted);
    paintElided(*painter, upper, label, marked(bold, sought), lit ? theme.accent : theme.text,
                Qt::AlignLeft, Qt::ElideMiddle);
    const bool showsInput = handle.reading(output).confirmed.value_or(offInput) != offInput;
    // U+200E (left-to-right mark) keeps the arrow at the left of a right-to-left label.
    const QString source =
        (showsInput ? QStringLiteral(u"\u200E← ") : QString()) + model.sourceText(output);
    if (sourceRect.width() > 0)
        paintElided(*painter, sourceRect, source, small, showsInput ? theme.live : theme.muted,
                    Qt::AlignLeft, Qt::ElideMiddle);
    if (locked || handle.controller().mayEdit())
        paintIcon(*painter, locked ? "lock" : "unlock", padlockRect(row).center(), 16,
                  locked ? theme.text : blend(theme.surface, theme.text, 0.28F));
}

int OutputHeader::padlockAt(QPoint position) const
{
    const int row = logicalIndexAt(position);
    return row >= 0 && padlockRect(row).contains(position) ? m_grid.crosspoints().outputAt(row) : 0;
}

void OutputHeader::mousePressEvent(QMouseEvent *event)
{
    QHeaderView::mousePressEvent(event);
    m_pressedPadlock = event->button() == Qt::LeftButton ? padlockAt(event->pos()) : 0;
}

void OutputHeader::mouseReleaseEvent(QMouseEvent *event)
{
    QHeaderView::mouseReleaseEvent(event);
    if (const int output = std::exchange(m_pressedPadlock, 0);
        output != 0 && output == padlockAt(event->pos()))
        m_grid.crosspoints().handle().toggleLock(output);
}

void OutputHeader::mouseDoubleClickEvent(QMouseEvent *event)
{
    if (padlockAt(event->pos()) == 0)
        QHeaderView::mouseDoubleClickEvent(event);
}

} // namespace rackpanel::ui
