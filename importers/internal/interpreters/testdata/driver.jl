# Runs programs as run_test.go describes, each in a module of its own.
using LinearAlgebra

word(x::Rational) = "$(numerator(x))/$(denominator(x))"
word(x::Bool) = string(Int(x))
word(x::AbstractFloat) = string(Float64(x))
word(x) = replace(string(x), " " => "")

rows_of(value::AbstractMatrix) = [word.(value[i, :]) for i in axes(value, 1)]
rows_of(value::Vector{<:Vector}) = [word.(row) for row in value]
rows_of(value) = []

const names = Symbol.(split(ENV["NAMES"]))
for number in 0:parse(Int, ENV["COUNT"])-1
    scope = Module()
    try
        Base.include(scope, abspath(string(number, ENV["ENDING"])))
    catch
        continue
    end
    println("\n@ ", number)
    for name in names
        Base.invokelatest(isdefined, scope, name) || continue
        rows = rows_of(Base.invokelatest(getfield, scope, name))
        if !isempty(rows) && allequal(length.(rows))
            println("@ $number $name $(length(rows[1])) ", join(reduce(vcat, rows), " "))
        end
    end
end
println("\n@ end")
