#include "text/formula.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <span>
#include <utility>

#include "errors.h"
#include "text/decimal.h"
#include "text/units.h"
#include "text/words.h"

namespace sessile {
namespace {

constexpr std::size_t longest_formula = 1000;
constexpr int deepest_nesting = 40;

using Expression = std::function<double(const Where&)>;

/// An operator or a function of one or two numbers.
struct Operation {
  std::string_view name;
  int arguments;
  double (*apply)(double, double);
};

/// A comparison is 1 or 0. It passes on what is not a number, so that this cannot hide behind an `if`.
double truth(bool holds, double a, double b) { return std::isunordered(a, b) ? NAN : holds ? 1 : 0; }

// clang-format off
constexpr std::array comparisons{
    Operation{"<=", 2, [](double a, double b) { return truth(a <= b, a, b); }},
    Operation{">=", 2, [](double a, double b) { return truth(a >= b, a, b); }},
    Operation{"==", 2, [](double a, double b) { return truth(a == b, a, b); }},
    Operation{"!=", 2, [](double a, double b) { return truth(a != b, a, b); }},
    Operation{"<",  2, [](double a, double b) { return truth(a < b, a, b); }},
    Operation{">",  2, [](double a, double b) { return truth(a > b, a, b); }}};
constexpr std::array sums{
    Operation{"+", 2, [](double a, double b) { return a + b; }},
    Operation{"-", 2, [](double a, double b) { return a - b; }}};
constexpr std::array products{
    Operation{"*", 2, [](double a, double b) { return a * b; }},
    Operation{"/", 2, [](double a, double b) { return a / b; }}};
constexpr std::array functions{
    Operation{"abs",  1, [](double a, double) { return std::abs(a); }},
    Operation{"sqrt", 1, [](double a, double) { return std::sqrt(a); }},
    Operation{"exp",  1, [](double a, double) { return std::exp(a); }},
    Operation{"sin",  1, [](double a, double) { return std::sin(a); }},
    Operation{"cos",  1, [](double a, double) { return std::cos(a); }},
    Operation{"tanh", 1, [](double a, double) { return std::tanh(a); }},
    Operation{"min",  2, [](double a, double b) { return std::isnan(b) ? b : std::min(a, b); }},
    Operation{"max",  2, [](double a, double b) { return std::isnan(b) ? b : std::max(a, b); }},
    Operation{"mod",  2, [](double a, double b) { return a - b * std::floor(a / b); }}};
// clang-format on

Expression applied(double (*apply)(double, double), Expression a, Expression b) {
  return [apply, a = std::move(a), b = std::move(b)](const Where& at) { return apply(a(at), b ? b(at) : 0); };
}

bool is_letter(char c) { return std::isalpha(static_cast<unsigned char>(c)) != 0 || c == '_'; }

/// Recursive descent, with a function for each level of precedence.
class FormulaParser {
 public:
  FormulaParser(std::string_view typed, bool may_name_place)
      : typed_(typed), may_name_place_(may_name_place) {}

  Formula parse() {
    if (typed_.size() > longest_formula)
      throw InputError(text("a formula may have at most ", longest_formula, " characters"));
    formula_.value = comparison();
    if (at_ < typed_.size()) fail("an operator is expected");
    return formula_;
  }

 private:
  [[noreturn]] void fail(const std::string& reason) const {
    throw InputError(text(reason, at_ < typed_.size() ? text(" at character ", at_ + 1, ", '",
                                                             excerpt(typed_.substr(at_, 10)), "'")
                                                      : " at the end of the formula"));
  }

  void skip_spaces() { at_ = std::min(typed_.find_first_not_of(' ', at_), typed_.size()); }

  bool takes(std::string_view token) {
    skip_spaces();
    if (!typed_.substr(at_).starts_with(token)) return false;
    at_ += token.size();
    return true;
  }

  void expect(std::string_view token) {
    if (!takes(token)) fail(text("'", token, "' is expected"));
  }

  const Operation* taken_from(std::span<const Operation> operators) {
    const auto next = std::ranges::find_if(operators, [&](const Operation& one) { return takes(one.name); });
    return next == operators.end() ? nullptr : &*next;
  }

  Expression chain(std::span<const Operation> operators, Expression (FormulaParser::*operand)()) {
    Expression left = (this->*operand)();
    while (const Operation* const next = taken_from(operators))
      left = applied(next->apply, std::move(left), (this->*operand)());
    return left;
  }

  /// a < b < c says that both comparisons hold, as in mathematics.
  Expression comparison() {
    Expression first = sum();
    std::vector<std::pair<const Operation*, Expression>> others;
    while (const Operation* const relation = taken_from(comparisons)) others.emplace_back(relation, sum());
    if (others.empty()) return first;
    return [first = std::move(first), others = std::move(others)](const Where& at) {
      double left = first(at), all = 1;
      for (const auto& [relation, next] : others) {
        const double right = next(at);
        all *= relation->apply(std::exchange(left, right), right);
      }
      return all;
    };
  }

  Expression sum() { return chain(sums, &FormulaParser::term); }
  Expression term() { return chain(products, &FormulaParser::factor); }

  /// −a^b is −(a^b), and a^b^c is a^(b^c).
  Expression factor() {
    if (++depth_ > deepest_nesting) fail("the formula is nested too deeply");
    Expression result;
    if (takes("-")) {
      result = applied([](double a, double) { return -a; }, factor(), nullptr);
    } else if (takes("+")) {
      result = factor();
    } else {
      result = primary();
      if (takes("^"))
        result = applied([](double a, double b) { return std::pow(a, b); }, std::move(result), factor());
    }
    --depth_;
    return result;
  }

  Expression primary() {
    if (takes("(")) {
      Expression inner = comparison();
      expect(")");
      return inner;
    }
    const std::string_view name = letters_at(at_);
    if (name.empty()) return [value = number()](const Where&) { return value; };
    if (name == "t" || name == "x" || name == "y" || name == "r") return variable(name[0]);
    const auto* const function = std::ranges::find(functions, name, &Operation::name);
    if (name != "pi" && name != "if" && function == functions.end()) fail("there is no such name");
    at_ += name.size();
    if (name == "pi") return [](const Where&) { return std::numbers::pi; };

    std::array<Expression, 3> given;
    for (int k = 0; k < (name == "if" ? 3 : function->arguments); ++k) {
      expect(k == 0 ? "(" : ",");
      given[k] = comparison();
    }
    expect(")");
    if (name != "if") return applied(function->apply, std::move(given[0]), std::move(given[1]));
    return [given = std::move(given)](const Where& at) {
      const double condition = given[0](at);
      return std::isnan(condition) ? condition : given[condition != 0 ? 1 : 2](at);
    };
  }

  Expression variable(char name) {
    if (name != 't' && !may_name_place_) fail("this key may depend on the time t alone, and not on a place,");
    ++at_;
    if (formula_.variables.find(name) == std::string::npos) formula_.variables += name;
    if (name == 'r') return [](const Where& at) { return std::sqrt(at.x * at.x + at.y * at.y); };
    return name == 't' ? &Where::t : name == 'x' ? &Where::x : &Where::y;
  }

  [[nodiscard]] std::string_view letters_at(std::size_t place) const {
    const std::string_view rest = typed_.substr(place);
    return rest.substr(0, std::ranges::find_if_not(rest, is_letter) - rest.begin());
  }

  /// With the longest unit that follows it.
  double number() {
    double value = 0;
    const auto [end, error] = double_from_chars(typed_.data() + at_, typed_.data() + typed_.size(), value);
    if (error != std::errc()) fail("a number, a variable or a function is expected");
    const std::size_t start = std::exchange(at_, end - typed_.data());
    skip_spaces();
    if (letters_at(at_).empty()) return value;

    std::string longest;
    Quantity its_quantity = Quantity::number;
    using enum Quantity;
    for (const Quantity quantity : {time, angle, length, volume, speed, acceleration, flow_rate, frequency}) {
      for (const std::string& unit : unit_names(quantity)) {
        if (unit.size() <= longest.size() || !typed_.substr(at_).starts_with(unit) ||
            !letters_at(at_ + unit.size()).empty())
          continue;
        longest = unit;
        its_quantity = quantity;
      }
    }
    if (longest.empty()) fail("a unit or an operator is expected");
    at_ += longest.size();
    try {
      const Numbers numbers = parse_number(typed_.substr(start, at_ - start), its_quantity);
      formula_.has_si_unit |= numbers.has_si_unit;
      return numbers.values[0];
    } catch (const InputError& reason) {
      at_ = start;
      fail(reason.what());
    }
  }

  std::string_view typed_;
  bool may_name_place_;
  std::size_t at_ = 0;
  int depth_ = 0;
  Formula formula_;
};

}  // namespace

Formula parse_formula(std::string_view typed, bool may_name_place) {
  return FormulaParser(typed, may_name_place).parse();
}

}  // namespace sessile
